// A cylinder of radius 1 inside the circle "ring", in a square whose outer frame of width 1 can hold a PML.
inner = 0.4; outer = 0.6;
Point(1) = {0, 0, 0, inner};
For i In {0:3}
  c = Cos(i * Pi / 2); s = Sin(i * Pi / 2);
  Point(11 + i) = {c, s, 0, inner};
  Point(21 + i) = {1.4 * c, 1.4 * s, 0, 0.5};
  Point(31 + i) = {2 * (c - s), 2 * (c + s), 0, outer};
  Point(41 + i) = {3 * (c - s), 3 * (c + s), 0, outer};
EndFor
For i In {0:3}
  j = (i + 1) % 4;
  Circle(11 + i) = {11 + i, 1, 11 + j}; Circle(21 + i) = {21 + i, 1, 21 + j};
  Line(31 + i) = {31 + i, 31 + j}; Line(41 + i) = {41 + i, 41 + j};
EndFor
Curve Loop(1) = {11:14}; Curve Loop(2) = {21:24}; Curve Loop(3) = {31:34}; Curve Loop(4) = {41:44};
Plane Surface(1) = {1}; Plane Surface(2) = {2, 1}; Plane Surface(3) = {3, 2}; Plane Surface(4) = {4, 3};
Physical Curve("rim") = {11:14};
Physical Curve("ring") = {21:24};
Physical Surface("cylinder") = {1};
Physical Surface("air") = {2, 3, 4};
Mesh.ElementOrder = 3;
