// The unit ball, in curved tetrahedra of fourth order.
SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1};
Physical Surface("wall") = {1};
Physical Volume("vacuum") = {1};
Mesh.MeshSizeMin = 0.5; Mesh.MeshSizeMax = 0.5;
Mesh.OptimizeThreshold = 0.6;  // The flattest cell sets the time step.
Mesh.ElementOrder = 4;
