\ The model of the sample checkpoints. Neither it nor they may ever change.
Maximize
 profit: 3 a + 2 b + 4 c + d - e + 2 f + 7
Subject To
 wood: 2 a + b + 3 c + d + f <= 40
 labour: a + 3 b + 2 c - e + 2 f <= 35
 paint: a + b + c + 2 d + e >= 6
 blend: a - b + 2 c - d + e - 3 f = 4
 store: 3 a + 2 b + d + 2 e + f <= 45
Bounds
 a <= 8
 1 <= b <= 9
 c <= 6
 e free
End
