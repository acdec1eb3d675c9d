       01  POLICY.
           05  POLICY-NUMBER   PIC 9(10).
           05  HOLDER          PIC X(30).
           05  STREET          PIC X(40).
           05  STARTS          PIC 9(8).
           05  STARTS-PARTS REDEFINES STARTS.
               10  STARTS-YEAR PIC 9(4).
               10  FILLER      PIC X(4).
           05  PREMIUM         PIC S9(7)V99 COMP-3.
           05  CLAIMS OCCURS 6.
               10  CAUSE       PIC X(4).
               10  PAID        PIC S9(7)V99 COMP-3.
           05  YEARLY          PIC S9(9)V99 COMP-3.
           05  FILLER          PIC X(7).
