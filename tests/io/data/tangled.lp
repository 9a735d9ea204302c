\* A comment that runs
over two lines *\
Maximize
 gain: 3 x + 2
 y - 4
\* constant term = 5 *\
 + gen
 + 0.5 x
Subject To
 first: x + y
 + 2 gen - y
 <= 4
 -3 <= x
 - z + 1
 + x <=
 9
 x + bin >= -
 2 last: y
 =
 1
 empty: 0 >= -1
Bounds
 x <= 3 x <= 2
 gen free
 -1 <=
 z <= 7
 w <= -2
 v >= 1
SOS
Generals u
 z
Binaries
 y
gen
 w2
End
 ignored words
