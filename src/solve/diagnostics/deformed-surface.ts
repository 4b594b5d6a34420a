// Surfaces as they lie after the solve.
import { add, dot, maxNorm, type Numbers } from '../../linalg/vector.js';
import { boxAround } from '../../mesh/box-tree.js';
import { diameterOf, type Face, type Mesh, pointsOf } from '../../mesh/mesh.js';
import { angleBetween, CREASE, type Patchwork } from '../../mesh/patchwork.js';

export function displaced(mesh: Mesh, u: Numbers): Mesh {
  return { ...mesh, coordinates: add(mesh.coordinates, 1, u) };
}

/** How far a smooth surface may lie from a face: an eighth of its length times the angle to its neighbours. */
export function sagOf(surface: Patchwork, face: Face): number {
  const normal = surface.normalOf(face);
  const others = face.flatMap((node) => surface.facesAt(node)).map((other) => surface.normalOf(other));
  const angles = others.filter((other) => dot(normal, other) > CREASE).map((other) => angleBetween(normal, other));
  return (diameterOf(boxAround(pointsOf(surface.mesh, face))) * maxNorm(angles)) / 8;
}
