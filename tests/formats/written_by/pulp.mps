*SENSE:Maximize
NAME          plan
ROWS
 N  OBJ
 L  cap
 G  _C1
 E  mix
 G  _C2
 L  _C3
COLUMNS
    MARK      'MARKER'                 'INTORG'
    b         mix        3.000000000000e+00
    b         OBJ        5.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    f         mix        1.000000000000e+00
    f         OBJ       -1.000000000000e+00
    m         mix       -1.000000000000e+00
    m         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    n         cap        1.000000000000e+00
    n         mix        2.000000000000e+00
    n         _C2        1.000000000000e-05
    n         _C3        1.000000000000e-05
    n         OBJ        2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    x         cap        1.000000000000e+00
    x         _C1        1.000000000000e+00
    x         OBJ        3.000000000000e+00
    y         cap        1.000000000000e+00
    y         _C1       -1.000000000000e+00
    y         _C2        1.000000000000e+00
    y         _C3        1.000000000000e+00
    y         OBJ        1.000000000000e-01
RHS
    RHS       cap        1.050000000000e+01
    RHS       _C1       -2.000000000000e+00
    RHS       mix        1.250000000000e+01
    RHS       _C2       -3.000000000000e+00
    RHS       _C3        7.000000000000e+00
BOUNDS
 BV BND       b       
 FX BND       f          2.500000000000e+00
 MI BND       m       
 UP BND       m         -1.000000000000e+00
 LO BND       n          0.000000000000e+00
 UP BND       x          4.000000000000e+00
 FR BND       y       
ENDATA
