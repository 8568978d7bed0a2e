      * ONE ACCOUNT. THE FIRST TWO DIGITS OF ITS NUMBER ARE THE BRANCH.
       01  ACCOUNT-RECORD.
           05  AC-NUMBER               PIC X(8).
           05  AC-HOLDER               PIC X(24).
           05  AC-BALANCE              PIC S9(9)V99 COMP-3.
           05  AC-OVERDRAFT-LIMIT      PIC S9(7)V99 COMP-3.
           05  AC-POSTINGS             PIC S9(5)    COMP-3.
           05  FILLER                  PIC X(14).
