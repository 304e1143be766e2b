// An unstructured mesh of the unit cube, with 2 million unknowns at order 3; set h with -setnumber.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.143];
Box(1) = {0, 0, 0, 1, 1, 1};
Mesh.MeshSizeMin = h; Mesh.MeshSizeMax = h;
Physical Surface("wall") = {1:6};
Physical Volume("vacuum") = {1};
