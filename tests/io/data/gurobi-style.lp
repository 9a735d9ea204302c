\ Model mix
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  3 x + 2 y + z - w
Subject To
 a[0,1]: x + y <= 4
 b[-1]: x + 3 y
   - z >= -9
Lazy Constraints
 c: x - 0.5 z + w = 6
Bounds
 x <= 3
 y free
 -infinity <= z <= -2
 w = 1
End
