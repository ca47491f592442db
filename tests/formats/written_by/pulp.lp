\* plan *\
Maximize
OBJ: 5 b - f + m + 2 n + 3 x + 0.1 y
Subject To
_C1: x - y >= -2
_C2: 1e-05 n + y >= -3
_C3: 1e-05 n + y <= 7
cap: n + x + y <= 10.5
mix: 3 b + f - m + 2 n = 12.5
Bounds
 f = 2.5
 -inf <= m <= -1
 0 <= n
 x <= 4
 y free
Generals
n
Binaries
b
End
