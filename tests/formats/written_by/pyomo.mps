* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME plan
OBJSENSE
 MAX
ROWS
 N  o
 L  c_u_cap_
 G  c_l_c_
 E  c_e_mix_
 G  r_l_r_
 L  r_u_r_
COLUMNS
     x(1_a) o 3
     x(1_a) c_u_cap_ 1
     x(1_a) c_l_c_ 1
     y o 0.10000000000000001
     y c_u_cap_ 1
     y c_l_c_ -1
     y r_l_r_ 1
     y r_u_r_ 1
     n o 2
     n c_u_cap_ 1
     n c_e_mix_ 2
     n r_l_r_ 1.0000000000000001e-05
     n r_u_r_ 1.0000000000000001e-05
     b o 5
     b c_e_mix_ 3
     m o 1
     m c_e_mix_ -1
     f o -1
     f c_e_mix_ 1
RHS
     RHS c_u_cap_ 10.5
     RHS c_l_c_ -2
     RHS c_e_mix_ 12.5
     RHS r_l_r_ -3
     RHS r_u_r_ 7
BOUNDS
 LO BOUND x(1_a) 0
 UP BOUND x(1_a) 4
 FR BOUND y
 LI BOUND n 0
 UI BOUND n 10E20
 BV BOUND b
 MI BOUND m
 UP BOUND m -1
 LO BOUND f 2.5
 UP BOUND f 2.5
ENDATA
