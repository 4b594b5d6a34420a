// A mesh's flat faces stray from the curved surface that its nodes lie on. Where two such surfaces fit each other, as
// in a press fit, that can be as much as the whole interference. This measures it, so that it can leave the gap.
import { solveSmall } from '../linalg/small.js';
import { cross, dot, norm, normalize, type Numbers, range, subtract, sum } from '../linalg/vector.js';
import { areaVector } from '../mesh/geometry.js';
import { combine, type Face, nodesOf, pointsOf } from '../mesh/mesh.js';
import { CREASE, type Surface } from './surface.js';

/** How far outside a face the smooth surface lies, at the place with these shape function values. */
export type Bulge = (face: Face, shape: readonly number[]) => number;

/** The quadratic part of the height over a face that best fits some points around it, as a function of a point. */
function curvatureOver(
  corners: readonly Numbers[],
  normal: Numbers,
  around: readonly Numbers[],
): (point: Numbers) => number {
  const edge = subtract(corners[1], corners[0]);
  const axes = normal.length === 2 ? [edge] : [edge, cross(normal, edge)];
  const terms = (point: Numbers): number[] => {
    const [u, v] = axes.map((axis) => dot(axis, subtract(point, corners[0])) / dot(edge, edge));
    return axes.length === 1 ? [1, u, u * u] : [1, u, v, u * u, u * v, v * v];
  };
  const [rows, heights] = [around.map(terms), around.map((point) => dot(normal, subtract(point, corners[0])))];
  const columns = rows[0].map((_, k) => rows.map((row) => row[k]));
  const isQuadratic = (k: number): boolean => k > axes.length;
  // Where the points cannot tell a curvature, as across a single row of cells, a slight penalty makes it 0.
  const gram = columns.map((a, k) => columns.map((b, l) => dot(a, b) * (k === l && isQuadratic(k) ? 1 + 1e-8 : 1)));
  const weights = solveSmall(
    gram,
    columns.map((column) => dot(column, heights)),
  ).map((w, k) => (isQuadratic(k) ? w : 0));
  return (point) => dot(weights, terms(point));
}

export function bulgeOf({ mesh, faces }: Surface): Bulge {
  const normals = new Map(faces.map((face) => [face, normalize(areaVector(pointsOf(mesh, face)))]));
  const facesAt = new Map(nodesOf(faces).map((node) => [node, [] as Face[]]));
  for (const face of faces) for (const node of face) facesAt.get(node)?.push(face);
  const fits = new Map<Face, (shape: readonly number[]) => number>();

  function fit(face: Face): (shape: readonly number[]) => number {
    const [corners, normal] = [pointsOf(mesh, face), normals.get(face) as Float64Array];
    const cosineTo = (other: Face): number => dot(normal, normals.get(other) as Float64Array);
    const around = face.flatMap((node) => facesAt.get(node) ?? []).filter((other) => cosineTo(other) > CREASE);
    if (around.every((other) => norm(subtract(normal, normals.get(other) as Float64Array)) < 1e-9)) return () => 0;
    const height = curvatureOver(corners, normal, pointsOf(mesh, nodesOf(around)));
    const atCorners = corners.map(height);
    return (shape) => height(combine(shape, corners)) - sum(range(face.length).map((a) => shape[a] * atCorners[a]));
  }
  return (face, shape) => (fits.get(face) ?? fits.set(face, fit(face)).get(face))?.(shape) ?? 0;
}
