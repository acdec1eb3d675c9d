/* A COBOL billing file in EBCDIC with variable-length records: a model for a mainframe extract.
 * Its copybook is samples/billing.cob. */

#pragma pads records rdw
#pragma pads charset ebcdic

Pstruct charge_t {
  Ppadded(:4:)    service;
  Pzoned(:3, 0:)  quantity;
  Ppacked(:7, 2:) amount;
};

Precord Pstruct bill_t {
  Pstring_FW(:8:) account;
  Ppadded(:20:)   customer;
  Pdate_explicit_FW(:8, "%Y%m%d", P_cstr2timezone("UTC"):) billed_on;
  Popt Pzoned_unsigned(:5, 0:) credit_limit : Pelse Pblank(:5:);
  Ppacked(:9, 2:) balance;
  Pomit Pbh_uint16 charge_count : charge_count <= 50;
  charge_t[charge_count] charges;
};
