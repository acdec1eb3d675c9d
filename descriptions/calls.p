/* Binary call detail records of 32 bytes: a model for a telephone switch's own layout. */

#pragma pads records fixed:32
#pragma pads byte-order big

Penum outcome_t Pfrom(Pb_uint8) { answered = 0, busy = 1, unanswered = 2, failed = 3 };

Precord Pstruct call_t {
  Ppacked_signless(:12, 0:) caller;   /- with its country code, two digits to a byte
  Ppacked_signless(:12, 0:) callee;
  Pb_unixtime start;
  Pb_uint32   seconds;
  outcome_t   outcome : outcome == answered || seconds == 0;
  Pb_uint8    hops;
  Pb_uint16   trunk;
  Psbh_fpoint32(:4, 4:) charge;       /- stored in ten-thousandths
  Pb_ip       gateway;
};
