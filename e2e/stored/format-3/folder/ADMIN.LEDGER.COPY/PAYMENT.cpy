      * ONE PAYMENT. MONEY THAT LEAVES THE ACCOUNT IS NEGATIVE.
       01  PAYMENT-RECORD.
           05  PY-ACCOUNT              PIC X(8).
           05  PY-TIME                 PIC 9(6).
           05  PY-AMOUNT               PIC S9(7)V99 COMP-3.
           05  PY-TEXT                 PIC X(24).
           05  FILLER                  PIC X(7).
