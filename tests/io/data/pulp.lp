\* mix *\
Maximize
profit: - w + 3 x + 2 y + z
Subject To
a: x + y <= 4
b: x + 3 y - z >= -9
c: w + x - 0.5 z = 6
Bounds
 w = 1
 x <= 3
 y free
 -inf <= z <= -2
End
