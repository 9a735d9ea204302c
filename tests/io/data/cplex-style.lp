\ENCODING=ISO-8859-1
\Problem name: mix

Maximize
 obj1: 3 x + 2 y + z - w
Subject To
 a#0: x + y <= 4
 b#1: x + 3 y - z >= -9
 c#2: x - 0.5 z + w  = 6
Bounds
 0 <= x <= 3
      y Free
-Inf <= z <= -2
      w = 1
End
