* Problem:    fm
* Class:      MIP
* Rows:       5
* Columns:    6 (2 integer, 1 binary)
* Non-zeros:  17
* Format:     Fixed MPS
*
NAME          fm
ROWS
 N  o
 L  cap
 G  c
 E  mix
 E  r
COLUMNS
    x[1,a]    o                   -3   cap                  1
    x[1,a]    c                    1
    y         o                 -0.1   cap                  1
    y         c                   -1   r                    1
    M0000001  'MARKER'                 'INTORG'
    n         o                   -2   cap                  1
    n         mix                  2   r         1.0000000E-5
    b         o                   -5   mix                  3
    M0000002  'MARKER'                 'INTEND'
    m         o                   -1   mix                 -1
    f         o                    1   mix                  1
RHS
    RHS1      cap               10.5   c                   -2
    RHS1      mix               12.5   r                   -3
RANGES
    RNG1      r                   10
BOUNDS
 UP BND1      x[1,a]               4
 FR BND1      y       
 PL BND1      n       
 UP BND1      b                    1
 MI BND1      m       
 UP BND1      m                   -1
 FX BND1      f                  2.5
ENDATA
