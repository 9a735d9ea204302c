Minimize
 cost: - x - 2 y + 0 z + [ 2 x ^ 2 - 2 x * y
   + 4 y ^ 2 + z * y + z ^ 2 ] / 2
Subject To
 total: x + y + z >= 1
Bounds
 z <= 4
End
