NAME        pulp
OBJSENSE
  MAX
ROWS
 N  OBJ     
 G  _C1     
 G  _C2     
 L  _C3     
 L  cap     
 E  mix     
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    b         OBJ       5
    b         mix       3
    MARK0001  'MARKER'                 'INTEND'
    f         OBJ       -1
    f         mix       1
    m         OBJ       1
    m         mix       -1
    MARK0002  'MARKER'                 'INTORG'
    n         OBJ       2
    n         _C2       1.0000000000000001e-05
    n         _C3       1.0000000000000001e-05
    n         cap       1
    n         mix       2
    MARK0003  'MARKER'                 'INTEND'
    x         OBJ       3
    x         _C1       1
    x         cap       1
    y         OBJ       0.10000000000000001
    y         _C1       -1
    y         _C2       1
    y         _C3       1
    y         cap       1
RHS
    RHS_V     _C1       -2
    RHS_V     _C2       -3
    RHS_V     _C3       7
    RHS_V     cap       10.5
    RHS_V     mix       12.5
BOUNDS
 BV BOUND     b       
 FX BOUND     f         2.5
 MI BOUND     m       
 UP BOUND     m         -1
 LI BOUND     n         0
 UP BOUND     x         4
 FR BOUND     y       
ENDATA
