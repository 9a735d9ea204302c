*SENSE:Maximize
NAME          mix
ROWS
 N  profit
 L  a
 G  b
 E  c
COLUMNS
    w         c          1.000000000000e+00
    w         profit    -1.000000000000e+00
    x         a          1.000000000000e+00
    x         b          1.000000000000e+00
    x         c          1.000000000000e+00
    x         profit     3.000000000000e+00
    y         a          1.000000000000e+00
    y         b          3.000000000000e+00
    y         profit     2.000000000000e+00
    z         b         -1.000000000000e+00
    z         c         -5.000000000000e-01
    z         profit     1.000000000000e+00
RHS
    RHS       a          4.000000000000e+00
    RHS       b         -9.000000000000e+00
    RHS       c          6.000000000000e+00
BOUNDS
 FX BND       w          1.000000000000e+00
 UP BND       x          3.000000000000e+00
 FR BND       y       
 MI BND       z       
 UP BND       z         -2.000000000000e+00
ENDATA
