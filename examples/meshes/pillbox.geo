// A cylinder of radius 1 and height 1 along z, in curved tetrahedra of fourth order.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
Physical Surface("wall") = {1};
Physical Surface("top") = {2};
Physical Surface("bottom") = {3};
Physical Volume("vacuum") = {1};
Mesh.MeshSizeMin = 0.55; Mesh.MeshSizeMax = 0.55;
Mesh.OptimizeThreshold = 0.6;  // The flattest cell sets the time step.
Mesh.ElementOrder = 4;
