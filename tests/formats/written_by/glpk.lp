\* Problem: fm *\

Minimize
 o: - 3 x(1,a) - 0.1 y - 2 n - 5 b - m + f

Subject To
 cap: + x(1,a) + y + n <= 10.5
 c: + x(1,a) - y >= -2
 mix: + 2 n + 3 b - m + f = 12.5
 r: + y + 1e-05 n - ~r_5 = -3

Bounds
 0 <= ~r_5 <= 10
 0 <= x(1,a) <= 4
 y free
 0 <= b <= 1
 -Inf <= m <= -1
 f = 2.5

Generals
 n
 b

End
