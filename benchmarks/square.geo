// An unstructured mesh of the unit square; set h with -setnumber.
DefineConstant[h = 0.1];
Point(1) = {0, 0, 0, h}; Point(2) = {1, 0, 0, h}; Point(3) = {1, 1, 0, h}; Point(4) = {0, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("wall") = {1:4};
Physical Surface("vacuum") = {1};
// Plain Delaunay: less regular than Gmsh's default, so valences vary as they do in real meshes.
Mesh.Algorithm = 5;
