*SENSE:Maximize
NAME tangled
OBJNAME
  cost
ROWS
 N spare
 L a
 G $b
 N cost
 E MARKER
 L a_name_of_more_than_sixteen_bytes $ a comment
COLUMNS
 x a 1 cost 2
 x $b 3 spare 1e30
 m 'MARKER' 'INTORG'
 x MARKER 4
 y a 5
 y cost 0 $b 6
 z a 7
 m 'MARKER' 'INTEND'
 *w a 8
 * a 2
 * no such row
 7 a_name_of_more_than_sixteen_bytes 9 $ a comment
 y MARKER 1
RHS
 rhs a 1 cost 5
 other a 2
 rhs $b -1 spare 3
BOUNDS
 UP bnd x -1
 FR bnd 7
 UP bnd 8 4
 UP other 8 3
 UP bnd 8 5
 MI bnd 8
 LO bnd new 1 $ a comment
 UP bnd y 2 $ a comment
RANGES
 rng MARKER -2 a 3
ENDATA
more text
