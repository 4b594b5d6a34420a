// After NAFEMS R0094, benchmark 2: the section of a round punch on its foundation, in mm, with x as the radius.
// Mesh it with:  gmsh -2 nafems-punch.geo
radius = 50; height = 100; fillet = 10; width = 100; depth = 200;
flat = radius - fillet;

Point(1) = {flat, fillet, 0};
Point(10) = {0, 0, 0};
Point(11) = {flat, 0, 0};
Point(12) = {radius, fillet, 0};
Point(13) = {radius, height, 0};
Point(14) = {0, height, 0};
Line(10) = {10, 11};
Circle(11) = {11, 1, 12};
For k In {2:4}
  Line(10 + k) = {10 + k, 10 + (k + 1) % 5};
EndFor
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

Physical Surface("punch") = {1};
Physical Surface("foundation") = {2};
Physical Curve("face") = {10, 11};

// Cells of 0.25 mm where the fillet starts, which grow away from there.
Field[1] = MathEval;
Field[1].F = Sprintf("0.25 + 0.35 * Sqrt((x - %g)^2 + y^2)", flat + 0.3);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeMax = 30;
Mesh.ElementOrder = 2;
