      * The layout of billing.dat.
       01  BILL.
           05  ACCOUNT          PIC 9(8).
           05  CUSTOMER         PIC X(20).
           05  BILLED-ON        PIC 9(8).
           05  CREDIT-LIMIT     PIC 9(5).
           05  BALANCE          PIC S9(7)V99 COMP-3.
           05  CHARGE-COUNT     PIC 9(4) COMP.
           05  CHARGES OCCURS 0 TO 50 DEPENDING ON CHARGE-COUNT.
               10  SERVICE      PIC X(4).
                   88  IS-DATA  VALUE 'DATA'.
               10  QUANTITY     PIC S9(3).
               10  AMOUNT       PIC S9(5)V99 COMP-3.
