// From the supports of a body to the unknowns that they hold. A node that slides on a slanted surface gets axes of its own.
import { invertSmall, orthogonalize } from '../linalg/dense-small.js';
import { addInPlace, dot, maxNorm, norm, normalize, range, scale, unitVector } from '../linalg/vector.js';
import { type Face, facesOf, type Mesh, nodeCount, nodesNamed, nodesOf, pointOf } from '../mesh/mesh.js';
import { Patchwork } from '../mesh/patchwork.js';
import { meetAtEdge } from '../pairing/sides.js';
import { smoothAtNode, smoothSurface } from '../pairing/smooth-surface.js';
import { at, InputError } from '../runtime/errors.js';
import { requireLength } from './bodies.js';
import type { Sampler } from './schema-parts.js';
import type { CheckedBody } from './schema.js';

/** Two supports of one unknown agree if they differ by at most this share of the largest prescribed displacement. */
const SUPPORT_TOLERANCE = 1e-9;
/** A direction within this angle of those that are held already is taken for one of them. Holding it too would lock the node. */
const SAME_DIRECTION = 0.02;
/** A component of a unit normal below this is rounding. */
const ROUNDING = 1e-12;

/** One entry of a body's `supports`. */
interface HeldNodes {
  readonly on: readonly string[];
  readonly nodes: readonly number[];
  /** Its force is Σ direction · (the force on that unknown). A direction that several supports hold counts for the first. */
  readonly terms: { readonly unknown: number; readonly direction: Float64Array }[];
}

export interface Supports {
  /** 1 for each axis of each node that is held. */
  readonly fixed: Uint8Array;
  /** Those of the nodes that do not have x, y and z. */
  readonly axes: ReadonlyMap<number, readonly Float64Array[]>;
  readonly entries: readonly HeldNodes[];
  /** The values of the held unknowns, and 0 elsewhere. */
  readonly prescribedAt: (t: number) => Float64Array;
}

/** direction · u = value at one node. */
interface Condition {
  readonly direction: Float64Array;
  readonly value: Sampler;
  /** The support that asks for it, and where it stands in the model. The axis of a ring is none. */
  readonly entry?: HeldNodes;
  readonly place: string;
}

/** The outward normals of some faces at each of their nodes: one on a smooth surface, and one for each side of an edge. */
function normalsOn(mesh: Mesh, faces: readonly Face[]): Map<number, Float64Array[]> {
  const smooth = smoothSurface(mesh, faces);
  const patchwork = new Patchwork(mesh, faces);
  function normalsAt(node: number): Float64Array[] {
    const sides: { normal: Float64Array; isFlat: boolean; total: Float64Array }[] = [];
    for (const face of patchwork.facesAt(node)) {
      const { normal, turn } = smoothAtNode(smooth, face, node);
      const own = { normal, isFlat: turn === 0 };
      const side = sides.find((other) => !meetAtEdge(own, other));
      if (side) addInPlace(side.total, 1, normal);
      else sides.push({ ...own, total: normal.slice() });
    }
    return sides.map(({ total }) => normalize(normalize(total).map((part) => (Math.abs(part) < ROUNDING ? 0 : part))));
  }
  return new Map(nodesOf(faces).map((node) => [node, normalsAt(node)]));
}

function conditionsOf(body: CheckedBody, mesh: Mesh): { byNode: Map<number, Condition[]>; entries: HeldNodes[] } {
  const d = mesh.dimension;
  const cartesian = range(d).map((k) => unitVector(d, k));
  const byNode = new Map<number, Condition[]>();
  const hold = (node: number, condition: Condition): unknown =>
    byNode.set(node, [...(byNode.get(node) ?? []), condition]);

  const entries = body.supports.map(({ on, displacement = [], normal }, s) => {
    const entry = { on, nodes: at(`supports[${s}].on`, () => nodesNamed(mesh, on)), terms: [] };
    if (normal) {
      const faces = at(`supports[${s}].on: A sliding support needs faces`, () => facesOf(mesh, on));
      for (const [node, normals] of normalsOn(mesh, faces)) {
        for (const direction of normals) {
          hold(node, { direction, value: normal, entry, place: `supports[${s}].normal` });
        }
      }
      return entry;
    }
    at(`supports[${s}].displacement`, () => requireLength(displacement, d));
    displacement.forEach((value, k) => {
      if (!value) return;
      const condition = { direction: cartesian[k], value, entry, place: `supports[${s}].displacement[${k}]` };
      for (const node of entry.nodes) hold(node, condition);
    });
    return entry;
  });

  // A point on the axis of a ring cannot leave it.
  if (mesh.depth === 'ring') {
    const onAxis = range(nodeCount(mesh)).filter((node) => pointOf(mesh, node)[0] === 0);
    const place = 'supports: The displacement along x on the axis';
    for (const node of onAxis) hold(node, { direction: cartesian[0], value: () => 0, place });
  }
  return { byNode, entries };
}

/** One node's conditions, solved for its unknowns. */
interface HeldNode {
  readonly node: number;
  readonly axes?: readonly Float64Array[];
  /** The conditions that count, and the axis that each holds. */
  readonly leading: readonly Condition[];
  readonly held: readonly number[];
  /** The held unknowns are this matrix times the values of those conditions. */
  readonly inverse: readonly Float64Array[];
  /** The conditions that only repeat those, and must agree with them. */
  readonly repeats: readonly Condition[];
}

function heldNode(node: number, conditions: readonly Condition[]): HeldNode {
  const d = conditions[0].direction.length;
  // Gram–Schmidt: each condition that is new gives the next axis.
  const basis: Float64Array[] = [];
  const leading = conditions.filter(({ direction }) => {
    const rest = orthogonalize(direction, basis);
    return norm(rest) > SAME_DIRECTION && basis.push(normalize(rest));
  });
  const repeats = conditions.filter((condition) => !leading.includes(condition));

  if (leading.every(({ direction }) => maxNorm(direction) === 1)) {
    const held = leading.map(({ direction }) => direction.findIndex((part) => part !== 0));
    const inverse = leading.map(({ direction }, j) => scale(direction[held[j]], unitVector(leading.length, j)));
    return { node, leading, held, inverse, repeats };
  }
  const inverse = invertSmall(leading.map(({ direction }) => basis.map((axis) => dot(direction, axis))));
  while (basis.length < d) {
    const rests = range(d).map((k) => orthogonalize(unitVector(d, k), basis));
    basis.push(normalize(rests.reduce((a, b) => (norm(b) > norm(a) ? b : a))));
  }
  return { node, axes: basis, leading, held: range(leading.length), inverse, repeats };
}

function prescribedValues(mesh: Mesh, nodes: readonly HeldNode[], t: number): Float64Array {
  const d = mesh.dimension;
  const prescribed = new Float64Array(mesh.coordinates.length);
  const valueOf = ({ value, place }: Condition, node: number): number => at(place, () => value(pointOf(mesh, node), t));
  for (const { node, leading, held, inverse } of nodes) {
    const values = leading.map((condition) => valueOf(condition, node));
    held.forEach((k, j) => (prescribed[d * node + k] = dot(inverse[j], values)));
  }

  const largest = maxNorm(prescribed);
  for (const { node, axes, repeats } of nodes) {
    const own = prescribed.subarray(d * node, d * (node + 1));
    for (const repeat of repeats) {
      const components = axes ? axes.map((axis) => dot(axis, repeat.direction)) : repeat.direction;
      const earlier = dot(components, own);
      const value = valueOf(repeat, node);
      // Directions that were taken for one may differ a little, and so may their values.
      const slant = maxNorm(repeat.direction) === 1 ? 0 : SAME_DIRECTION * norm(own);
      if (Math.abs(value - earlier) <= SUPPORT_TOLERANCE * largest + slant) continue;
      const point = pointOf(mesh, node).join(', ');
      throw new InputError(
        `${repeat.place}: It is ${value} at (${point}), where an earlier support has ${earlier}. Make them agree.`,
      );
    }
  }
  return prescribed;
}

export function supportsOf(body: CheckedBody, mesh: Mesh): Supports {
  const d = mesh.dimension;
  const { byNode, entries } = conditionsOf(body, mesh);
  const nodes = [...byNode].map(([node, conditions]) => heldNode(node, conditions));
  const fixed = new Uint8Array(mesh.coordinates.length);
  for (const { node, leading, held, inverse } of nodes) {
    held.forEach((k, row) => {
      fixed[d * node + k] = 1;
      // The forces of the conditions are the transposed matrix times those on the unknowns.
      leading.forEach(({ entry, direction }, j) => {
        if (inverse[row][j] !== 0) {
          entry?.terms.push({ unknown: d * node + k, direction: scale(inverse[row][j], direction) });
        }
      });
    });
  }
  const axes = new Map(nodes.flatMap(({ node, axes }) => (axes ? [[node, axes] as const] : [])));
  return { fixed, axes, entries, prescribedAt: (t) => prescribedValues(mesh, nodes, t) };
}
