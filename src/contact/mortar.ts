// Dual mortar pairing: the gap is weighted by functions ψ_p with ∫ ψ_p φ_q = δ_pq ∫ φ_p, so that each slave node
// still has a condition of its own.
import { solveSmall } from '../linalg/small.js';
import { dot, norm, normalize, range, sum } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { faceType } from '../mesh/cells.js';
import { areaVector, facePoints, shapeAt } from '../mesh/geometry.js';
import { diameterOf, type Face, pointsOf } from '../mesh/mesh.js';
import { overlapPoints, type WeightedPoint } from './overlap.js';
import { cleanWeights, contactNormals, faceFinder, type Master, type Pair, type Surface } from './surface.js';

/** A quadrature point of a slave face, with the values there of its shape functions and of the master's. */
interface Sample extends WeightedPoint {
  readonly shape: readonly number[];
  readonly opposite: readonly (readonly [node: number, shape: number])[];
}

/** A face covered by less than this share of its area has no dual functions that rounding would leave intact. */
const SLIVER = 1e-4;

function samplerOn(master: Master): (corners: Float64Array[]) => Sample[] {
  if ('normal' in master) return (corners) => facePoints(corners).map((point) => ({ ...point, opposite: [] }));
  const facesAlong = faceFinder(master);
  return (corners) => {
    const vector = areaVector(corners);
    const normal = normalize(vector);
    const samplesOn = (face: Face): Sample[] => {
      const others = pointsOf(master.mesh, face);
      const points = overlapPoints(corners, normal, others).filter(({ area }) => area > 1e-14 * norm(vector));
      return points.map(({ point, area }) => ({
        point,
        area,
        shape: shapeAt(faceType({ length: corners.length }), corners, point, normal),
        opposite: shapeAt(faceType(face), others, point, normal).map((value, a) => [face[a], value] as const),
      }));
    };
    const samples = facesAlong(corners[0], normal, diameterOf(boxAround(corners))).flatMap(samplesOn);
    return sum(samples.map(({ area }) => area)) > SLIVER * norm(vector) ? samples : [];
  };
}

/** The coefficients of each ψ_a in the face's shape functions, biorthogonal on the part that the samples cover. */
function dualFunctions(samples: readonly Sample[]): Float64Array[] {
  const nodes = range(samples[0].shape.length);
  const mass = nodes.map((a) => nodes.map((b) => sum(samples.map(({ shape, area }) => area * shape[a] * shape[b]))));
  return nodes.map((a) =>
    solveSmall(
      mass,
      nodes.map((b) => (a === b ? sum(mass[a]) : 0)),
    ),
  );
}

export function mortarPairs(slave: Surface, master: Master): Pair[] {
  const sample = samplerOn(master);
  const normals = contactNormals(slave, master);
  // For each node, the terms of ∫ ψ_p ( · ).
  const rules = new Map([...normals.keys()].map((node) => [node, [] as { sample: Sample; weight: number }[]]));
  for (const face of slave.faces) {
    const samples = sample(pointsOf(slave.mesh, face));
    if (samples.length === 0) continue;
    dualFunctions(samples).forEach((psi, a) =>
      rules.get(face[a])?.push(...samples.map((sample) => ({ sample, weight: sample.area * dot(psi, sample.shape) }))),
    );
  }

  return [...normals].flatMap(([node, normal]): Pair[] => {
    const rule = rules.get(node) ?? [];
    if (rule.length === 0) return [];
    const area = sum(rule.map(({ weight }) => weight));
    const weights = new Map<number, number>();
    for (const { sample, weight } of rule) {
      for (const [other, shape] of sample.opposite)
        weights.set(other, (weights.get(other) ?? 0) + (weight * shape) / area);
    }
    const integrate: Pair['integrate'] = (stress) =>
      sum(rule.map(({ sample, weight }) => weight * stress(sample.point)));
    return [{ node, normal, area, weights: cleanWeights(weights), integrate }];
  });
}
