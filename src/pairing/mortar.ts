// Dual mortar pairing: the gap is weighted by functions ψ_p with ∫ ψ_p φ_q = δ_pq ∫ φ_p, so that each slave node
// still has a condition of its own.
import { invertSmall } from '../linalg/small.js';
import { addInPlace, dot, norm, normalize, scale, subtract, sum } from '../linalg/vector.js';
import { areaVector, facePoints, middleOf, shapeAlong } from '../mesh/geometry.js';
import { combine, type Face, nodeCount, pointsOf } from '../mesh/mesh.js';
import { overlapPoints, type WeightedPoint } from './face-overlap.js';
import { Sight } from './ray-search.js';
import {
  type Approach,
  cleanWeights,
  facing,
  isRigid,
  type Master,
  nearerSide,
  type Pair,
  patchesOf,
  type Surface,
} from './surface.js';

/** A quadrature point of a slave face, with the values there of its shape functions and of the master's. */
interface Sample extends WeightedPoint {
  readonly shape: readonly number[];
  readonly opposite?: { readonly face: Face; readonly shape: readonly number[] };
}

/** A face covered by less than this share of its area has no dual functions that rounding would leave intact. */
const SLIVER = 1e-4;

/** The samples on the part of a slave face that sees the master, and that part's distance from it. */
function samplerOn(
  master: Master,
  slave: Surface,
): (corners: Float64Array[]) => { samples: Sample[]; distance: number } {
  if (isRigid(master))
    return (corners) => ({ samples: facePoints(corners), distance: master.from(middleOf(corners)).gap });
  const sight = new Sight(master, slave.mesh);
  return (corners) => {
    const vector = areaVector(corners);
    const [normal, centre, ownShape] = [normalize(vector), middleOf(corners), shapeAlong(corners, normalize(vector))];
    const radius = Math.max(...corners.map((corner) => norm(subtract(corner, centre))));
    const pieceOn = (face: Face): (Approach & { samples: Sample[]; area: number })[] => {
      const others = pointsOf(master.mesh, face);
      const points = overlapPoints(corners, normal, others).filter(({ area }) => area > 1e-14 * norm(vector));
      if (points.length === 0) return [];
      const area = sum(points.map((each) => each.area));
      const middle = combine(
        points.map((each) => each.area / area),
        points.map(({ point }) => point),
      );
      const otherShape = shapeAlong(others, normal);
      const distance = dot(subtract(combine(otherShape(middle), others), middle), normal);
      if (sight.isHidden(middle, normal, distance)) return [];
      const samples = points.map(({ point, area }) => ({
        point,
        area,
        shape: ownShape(point),
        opposite: { face, shape: otherShape(point) },
      }));
      return [
        { samples, area, distance, normal: normalize(areaVector(others)), size: area ** (1 / (normal.length - 1)) },
      ];
    };
    const pieces = nearerSide(
      sight
        .facesAlong(centre, normal, radius)
        .flatMap(pieceOn)
        .filter(({ area }) => area > 1e-12 * norm(vector)),
    );
    const covered = sum(pieces.map(({ area }) => area));
    const distance = sum(pieces.map((piece) => piece.area * piece.distance)) / covered;
    return { samples: covered > SLIVER * norm(vector) ? pieces.flatMap(({ samples }) => samples) : [], distance };
  };
}

/** The coefficients of each ψ_a in the face's shape functions, biorthogonal on the part that the samples cover. */
function dualFunctions(samples: readonly Sample[]): Float64Array[] {
  const mass = samples[0].shape.map(() => new Float64Array(samples[0].shape.length));
  for (const { shape, area } of samples) mass.forEach((row, a) => addInPlace(row, area * shape[a], shape));
  return invertSmall(mass).map((row, a) => scale(sum(mass[a]), row));
}

/** A node with less than this share of its area covered lies well beyond the master. A force on it would be a lever's. */
const LEAST_SHARE = 0.15;

export function mortarPairs(slave: Surface, master: Master): Pair[] {
  const sample = samplerOn(master, slave);
  const covered = facing(slave, master)
    .map((face) => ({ face, ...sample(pointsOf(slave.mesh, face)) }))
    .filter(({ samples }) => samples.length > 0);
  const patches = patchesOf(slave.mesh, new Map(covered.map(({ face, distance }) => [face, distance])), master);
  const facesAt = new Map(patches.map(({ node, faces }) => [node, faces]));
  // For each node, the terms of ∫ ψ_p ( · ).
  const rules = new Map(patches.map(({ node }) => [node, [] as { face: Face; sample: Sample; weight: number }[]]));
  for (const { face, samples } of covered) {
    dualFunctions(samples).forEach((psi, a) => {
      if (!facesAt.get(face[a])?.includes(face)) return;
      rules
        .get(face[a])
        ?.push(...samples.map((sample) => ({ face, sample, weight: sample.area * dot(psi, sample.shape) })));
    });
  }

  const areaOf = (node: number): number => sum((rules.get(node) ?? []).map(({ weight }) => weight));
  const shares = new Float64Array(nodeCount(slave.mesh));
  for (const { node, area } of patches) shares[node] = areaOf(node) / area;
  // Every covered face keeps a node, or a small master could pass through it.
  const best = new Set(
    covered.flatMap(({ face }) => face.filter((node) => face.every((other) => shares[node] > 0.99 * shares[other]))),
  );
  return patches.flatMap(({ node, normal }): Pair[] => {
    if (shares[node] < LEAST_SHARE && !best.has(node)) return [];
    const [rule, area] = [rules.get(node) ?? [], areaOf(node)];
    const weights = new Map<number, number>();
    for (const {
      sample: { opposite },
      weight,
    } of rule) {
      opposite?.face.forEach((other, a) =>
        weights.set(other, (weights.get(other) ?? 0) + (weight * opposite.shape[a]) / area),
      );
    }
    const integrate: Pair['integrate'] = (stress) =>
      sum(rule.map(({ sample, weight }) => weight * stress(sample.point)));
    const faceting: Pair['faceting'] = (own, other) =>
      sum(
        rule.map(({ face, sample: { shape, opposite }, weight }) =>
          opposite ? weight * (own(face, shape) + other(opposite.face, opposite.shape)) : 0,
        ),
      ) / area;
    return [{ node, normal, area, weights: cleanWeights(weights), integrate, faceting }];
  });
}
