/* A COBOL billing file in EBCDIC with variable-length records: a model for a mainframe extract.
 *
 *   01 BILL.
 *      05 ACCOUNT       PIC 9(8).
 *      05 CUSTOMER      PIC X(20).
 *      05 BILLED-ON     PIC 9(8).
 *      05 CREDIT-LIMIT  PIC 9(5).
 *      05 BALANCE       PIC S9(7)V99 COMP-3.
 *      05 CHARGE-COUNT  PIC 9(4) COMP.
 *      05 CHARGES OCCURS 0 TO 50 DEPENDING ON CHARGE-COUNT.
 *         10 SERVICE    PIC X(4).
 *         10 QUANTITY   PIC S9(3).
 *         10 AMOUNT     PIC S9(5)V99 COMP-3.
 */

#pragma pads records rdw
#pragma pads charset ebcdic

Punion limit_t {
  Pomit Pblank(:5:) none;
  Pzoned_unsigned(:5, 0:) amount;
};

Pstruct charge_t {
  Ppadded(:4:)    service;
  Pzoned(:3, 0:)  quantity;
  Ppacked(:7, 2:) amount;
};

Precord Pstruct bill_t {
  Pstring_FW(:8:) account;
  Ppadded(:20:)   customer;
  Pdate_explicit_FW(:8, "%Y%m%d", P_cstr2timezone("UTC"):) billed_on;
  limit_t         credit_limit;   /- empty where the file has blanks
  Ppacked(:9, 2:) balance;
  Pomit Pbh_uint16 charge_count : charge_count <= 50;
  charge_t[charge_count] charges;
};
