\* Source Pyomo model name=plan *\

max 
o:
+3 x(1_a)
+0.1 y
+2 n
+5 b
+1 m
-1 f

s.t.

c_u_cap_:
+1 x(1_a)
+1 y
+1 n
<= 10.5

c_l_c_:
+1 x(1_a)
-1 y
>= -2

c_e_mix_:
+2 n
+3 b
-1 m
+1 f
= 12.5

r_l_r_:
+1 y
+1e-05 n
>= -3

r_u_r_:
+1 y
+1e-05 n
<= 7

bounds
   0 <= x(1_a) <= 4
   -inf <= y <= +inf
   0 <= n <= +inf
   0 <= b <= 1
   -inf <= m <= -1
   2.5 <= f <= 2.5
general
  n
binary
  b
end
