// The L-shape, (-1, 1)^2 less its quarter x > 0, y < 0, times (0, 1).
SetFactory("OpenCASCADE");
Box(1) = {-1, -1, 0, 2, 2, 1};
Box(2) = {0, -1, 0, 1, 1, 1};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Physical Surface("wall") = Surface{:};
Physical Volume("vacuum") = {3};
Mesh.MeshSizeMin = 1; Mesh.MeshSizeMax = 1;
Mesh.OptimizeThreshold = 0.6;  // The flattest cell sets the time step.
