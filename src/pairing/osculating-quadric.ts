// The curved surface through a node that best fits the nodes around it. In the node's tangent frame, with the
// coordinates u, v along the surface and z along its outward normal, it is
//   F = z + ½ (a u² + 2 b u v + c v²) + ½ k z² = 0,
// where k is the larger principal curvature. With that last term circles, spheres and cylinders are met exactly.
import { orthogonalize, solveSmall } from '../linalg/dense-small.js';
import { add, addInPlace, cross, dot, maxNorm, norm, normalize, type Numbers, subtract } from '../linalg/vector.js';

export interface Quadric {
  /** How far a point is from it. */
  distanceTo(point: Numbers): number;
  /** The outward unit normal at one of its points. */
  normalAt(point: Numbers): Float64Array;
  /** How far the nodes around lie from the tangent plane, at most. */
  readonly rise: number;
}

/** Nodes on a quadric are fitted in a few steps. For others, further steps would gain less than the misfit. */
const MAX_STEPS = 12;
/** The fit has converged when a step changes it by less than this share of the curvature. */
const TOLERANCE = 1e-9;
/** Added to a node's squared distance, so that one very near node cannot take all the weight. */
const MIN_SQUARED_DISTANCE = 0.01;
/** The weight of the equation that a strip's smaller curvature is 0. That of the farthest node is about 1. */
const STRIP_WEIGHT = 1e3;
/** Levenberg's damping. A curvature that the nodes say nothing about, as across a plane curve, stays 0. */
const DAMPING = 1e-5;

/** The principal curvatures of [a b; b c], the larger in size first, and the direction of that one. */
function principal([a, b, c]: Float64Array): { major: number; minor: number; cos: number; sin: number } {
  const sign = a + c < 0 ? -1 : 1;
  const spread = sign * Math.hypot((a - c) / 2, b);
  const angle = Math.atan2(sign * b, (sign * (a - c)) / 2) / 2;
  return { major: (a + c) / 2 + spread, minor: (a + c) / 2 - spread, cos: Math.cos(angle), sin: Math.sin(angle) };
}

/** Two tangents and the normal, with the first tangent near to `guess`. In 2D the second is 0. */
function frameNear(normal: Float64Array, guess: Numbers): Float64Array[] {
  const first = normalize(orthogonalize(guess, [normal]));
  return [first, normal.length === 3 ? cross(normal, first) : new Float64Array(2), normal];
}

/**
 * Fits by the Gauss–Newton method, from a guess of the normal. A strip of single faces cannot show a curvature across
 * itself, and is taken to have none.
 */
export function osculatingQuadric(
  origin: Numbers,
  guess: Float64Array,
  around: readonly Numbers[],
  isStrip: boolean,
): Quadric {
  // Lengths are counted in the distance to the farthest node.
  const offsets = around.map((point) => subtract(point, origin));
  const unit = Math.max(...offsets.map(norm));
  const abc = new Float64Array(3);
  let frame = frameNear(guess, offsets[0]);
  const inFrame = (offset: Numbers): number[] => frame.map((axis) => dot(axis, offset) / unit);
  const valueAt = ([u, v, z]: number[], k: number): number =>
    z + (abc[0] * u * u + 2 * abc[1] * u * v + abc[2] * v * v + k * z * z) / 2;

  for (let step = 0; step < MAX_STEPS; step++) {
    // The unknowns: the tilts of the normal towards the two tangents, and the changes in a, b and c.
    const gram = [0, 1, 2, 3, 4].map((i) => new Float64Array(5).fill(DAMPING, i, i + 1));
    const rhs = new Float64Array(5);
    const addEquation = (row: number[], residual: number, weight: number): void => {
      for (let i = 0; i < 5; i++) addInPlace(gram[i], weight * row[i], row);
      addInPlace(rhs, -weight * residual, row);
    };
    const { major: k, minor, cos, sin } = principal(abc);
    for (const offset of offsets) {
      const [u, v, z] = inFrame(offset);
      // The derivatives of F by the five unknowns.
      const row = [
        u * (1 + k * z) - z * (abc[0] * u + abc[1] * v),
        v * (1 + k * z) - z * (abc[1] * u + abc[2] * v),
        (u * u + cos * cos * z * z) / 2,
        u * v + cos * sin * z * z,
        (v * v + sin * sin * z * z) / 2,
      ];
      // What the quadric leaves out grows as the cube of the distance, so that near nodes deserve more weight.
      addEquation(row, valueAt([u, v, z], k), (u * u + v * v + z * z + MIN_SQUARED_DISTANCE) ** -3);
    }
    if (isStrip && step > 0) addEquation([0, 0, sin * sin, -2 * cos * sin, cos * cos], minor, STRIP_WEIGHT);

    const change = solveSmall(gram, rhs);
    const normal = normalize(addInPlace(add(frame[2], change[0], frame[0]), change[1], frame[1]));
    frame = frameNear(normal, frame[0]);
    addInPlace(abc, 1, change.subarray(2));
    if (!(maxNorm(change) > TOLERANCE * Math.abs(k))) break;
  }

  const k = principal(abc).major;
  return {
    rise: maxNorm(offsets.map((offset) => dot(frame[2], offset))),
    distanceTo: (point) => unit * Math.abs(valueAt(inFrame(subtract(point, origin)), k)),
    normalAt(point) {
      const [u, v, z] = inFrame(subtract(point, origin));
      const gradient = [abc[0] * u + abc[1] * v, abc[1] * u + abc[2] * v, 1 + k * z];
      return normalize(
        guess.map((_, i) => gradient[0] * frame[0][i] + gradient[1] * frame[1][i] + gradient[2] * frame[2][i]),
      );
    },
  };
}
