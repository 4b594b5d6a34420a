// A quarter of a lug with a bush and a pin, in mm. Mesh it with:  gmsh -3 bushed-lug.geo
SetFactory("OpenCASCADE");
pin = 9.98; hole = 10; bush = 13; outer = 22; length = 40;
half = 5; reach = 9; // half of the lug's thickness, and of the pin's length

Cylinder(1) = {0, 0, 0, 0, 0, half, outer, Pi};
Box(2) = {-length, 0, 0, length, outer, half};
Cylinder(3) = {0, 0, 0, 0, 0, half, bush, Pi};
Cylinder(4) = {0, 0, 0, 0, 0, half, hole, Pi};
BooleanUnion(5) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(6) = {Volume{5}; Delete;}{Volume{3};};
BooleanDifference(7) = {Volume{3}; Delete;}{Volume{4}; Delete;};
BooleanFragments{Volume{6, 7}; Delete;}{} // the lug and the bush share their nodes
Physical Volume("lug") = {6};
Physical Volume("bush") = {7};
Physical Surface("hole") = Surface In BoundingBox{-hole - 1, -1, -1, hole + 1, hole + 1, half + 1};

Cylinder(8) = {0, 0, 0, 0, 0, reach, pin, Pi}; // made last, it shares no nodes
faces() = Boundary{Volume{8};};
Physical Volume("pin") = {8};
Physical Surface("rim") = {faces(0)};

// Cells of 2.5 mm where the pin bears, which grow away from there.
Field[1] = MathEval;
Field[1].F = "2.5 + 0.45 * Abs(Sqrt(x^2 + y^2) - 10) + 0.08 * (10 - Min(x, 10))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 10;
Mesh.ElementOrder = 2; // tet10, with its mid nodes on the true surfaces
