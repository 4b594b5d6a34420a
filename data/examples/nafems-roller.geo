// After NAFEMS R0094, benchmark 1: the right half of a roller on a block, in mm. Mesh it with:  gmsh -2 nafems-roller.geo
radius = 50; width = 100; depth = 200;
tread = 0.2; crown = 0.06; // the angles of the arcs that may touch, and that carry the load

Point(1) = {0, radius, 0};
angles() = {0, tread, Pi / 2, Pi - crown, Pi};
For k In {0:4}
  Point(10 + k) = {radius * Sin(angles(k)), radius * (1 - Cos(angles(k))), 0};
EndFor
For k In {0:3}
  Circle(10 + k) = {10 + k, 1, 11 + k};
EndFor
Line(14) = {14, 10};
Curve Loop(1) = {10:14};
Plane Surface(1) = {1};

Point(20) = {0, 0, 0};
Point(21) = {0, -depth, 0};
Point(22) = {width, -depth, 0};
Point(23) = {width, 0, 0};
For k In {0:3}
  Line(20 + k) = {20 + k, 20 + (k + 1) % 4};
EndFor
Curve Loop(2) = {20:23};
Plane Surface(2) = {2};

Physical Surface("roller") = {1};
Physical Surface("block") = {2};
Physical Curve("tread") = {10};
Physical Curve("crown") = {13};

// Cells of 1 mm along the contact, which grow away from it.
Field[1] = MathEval;
Field[1].F = "1 + 0.35 * Sqrt(Max(x - 7, 0)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 35;
Mesh.ElementOrder = 2;
