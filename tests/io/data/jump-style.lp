maximize
obj: 3 x + 2 y + 1 z + -1 w
subject to
a: 1 x + 1 y <= 4
b: -9 <= 1 x + 3 y - 1 z <= inf
c: 1 x - 0.5 z + 1 w = 6
Bounds
0 <= x <= 3
y free
-infinity <= z <= -2
w = 1
End
