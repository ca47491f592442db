\ File written by HiGHS .lp file handler
max
 obj: +5 b -1 f +1 m +2 n +3 x +0.10000000000000001 y 
st
 _C1: +1 x -1 y >= -2
 _C2: +1.0000000000000001e-05 n +1 y >= -3
 _C3: +1.0000000000000001e-05 n +1 y <= +7
 cap: +1 n +1 x +1 y <= +10.5
 mix: +3 b +1 f -1 m +2 n = +12.5
bounds
 b <= 1
 f = 2.5
 -inf <= m <= -1
 x <= 4
 y free
bin
 b
gen
 n
semi
end
