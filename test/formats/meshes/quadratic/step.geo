// Three unit cubes: a brick, wedges beside it, and tetrahedra on top of those. The .msh files beside this one are made by:
//   gmsh -3 step.geo -order 2|3 [-string "Mesh.SecondOrderIncomplete=1;"] -format msh22|msh41 [-bin]
Point(1) = {0, 0, 0, 2}; Point(2) = {1, 0, 0, 2}; Point(3) = {2, 0, 0, 2};
Point(4) = {0, 1, 0, 2}; Point(5) = {1, 1, 0, 2}; Point(6) = {2, 1, 0, 2};
Line(1) = {1, 2}; Line(2) = {2, 5}; Line(3) = {5, 4}; Line(4) = {4, 1};
Line(5) = {2, 3}; Line(6) = {3, 6}; Line(7) = {6, 5};
Transfinite Curve{1:7} = 2;
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, 7, -2}; Plane Surface(2) = {2};
Transfinite Surface{1, 2}; Recombine Surface{1};
bricks[] = Extrude{0, 0, 1} { Surface{1}; Layers{1}; Recombine; };
wedges[] = Extrude{0, 0, 1} { Surface{2}; Layers{1}; Recombine; };
tetrahedra[] = Extrude{0, 0, 1} { Surface{wedges[0]}; };

Physical Volume("all") = {bricks[1], wedges[1], tetrahedra[1]};
Physical Volume("wedges", 70) = {wedges[1]};
Physical Volume("tetrahedra", 71) = {tetrahedra[1]};
Physical Surface("far end", 31) = {wedges[3], tetrahedra[3]};
Physical Curve("edge", 8) = {1};
