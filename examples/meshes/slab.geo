// A strip along x, cut across by the curves "source", "front" and "back", and by a slab of thickness 0.5.
h = 0.2;
x[] = {0, 1, 1.4, 1.6, 2.1, 2.3, 3.3};
For i In {0:6}
  Point(1 + i) = {x[i], 0, 0, h}; Point(11 + i) = {x[i], 0.2, 0, h};
  Line(1 + i) = {1 + i, 11 + i};
EndFor
For i In {0:5}
  Line(11 + i) = {1 + i, 2 + i}; Line(21 + i) = {11 + i, 12 + i};
  Curve Loop(1 + i) = {11 + i, 2 + i, -(21 + i), -(1 + i)}; Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Curve{14, 24} = 6;
Transfinite Curve{4, 5} = 3;
Physical Curve("source") = {2};
Physical Curve("front") = {3};
Physical Curve("back") = {6};
Physical Surface("air") = {1, 2, 3, 5, 6};
Physical Surface("slab") = {4};
