NAME          FIXED DEMO
ROWS
 L  OAK WOOD
 N  NET COST
 G  MAN HRS   $ a comment
COLUMNS
    MY DESK   NET COST           -3.   OAK WOOD            1.           CARD0001
              MAN HRS             1.
    A SHELF   NET COST           -2.   OAK WOOD            1.
    A SHELF   MAN HRS             3.
RHS
    RHS 1     OAK WOOD            4.   MAN HRS             2.
RANGES
              MAN HRS             7.
BOUNDS
 UP BND 1     MY DESK             3.
 MI BND 1     A SHELF
ENDATA
