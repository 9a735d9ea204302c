* Problem:    k
* Class:      LP
* Rows:       1
* Columns:    2
* Non-zeros:  2
* Format:     Fixed MPS
*
NAME          k
ROWS
 N  R0000000
 G  a
COLUMNS
    x         R0000000             2   a                    1
    y         R0000000             3   a                    1
RHS
    RHS1      R0000000           100   a                    4
ENDATA
