Minimize
 cost: a + 2 b + 3 c
Subject To
 first: a + b >= 4
 second: b + c >= 4
 third: a + c >= 4
 all: a + b + c <= 5
End
