NAME curved
ROWS
 N cost
 G total
COLUMNS
 x cost -1 total 1
 y cost -2 total 1
 z total 1
RHS
 rhs total 1
BOUNDS
 UP bound z 4
QUADOBJ
 x x 2
 x y -1
 y y 4
 z y 0.5
 z z 1
ENDATA
