// The unit ball, in curved tetrahedra of fourth order: 13 edges round the wall, and long cells inside.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Physical Surface("wall") = {1};
Physical Volume("vacuum") = {1};
Mesh.MeshSizeFromCurvature = 13;
Mesh.MeshSizeMax = 2; Mesh.MeshSizeFromPoints = 0; Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.OptimizeThreshold = 0.6;  // The flattest cell sets the time step.
Mesh.ElementOrder = 4;
