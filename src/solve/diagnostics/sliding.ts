// Pairs are formed once. A node that slides far still pushes on its first partner, which is harmless along a plane, and
// wrong once it has left the master or come to a part that faces elsewhere.
import { add, block, dot, indicesWhere, norm, type Numbers, scale, subtract } from '../../linalg/vector.js';
import { FaceSearch, type Nearest } from '../../mesh/face-search.js';
import { middleOf } from '../../mesh/geometry.js';
import { combine, pointOf, pointsOf } from '../../mesh/mesh.js';
import { angleBetween } from '../../mesh/patchwork.js';
import { isRigid, type Master } from '../../pairing/surface.js';
import type { Diagnostic } from '../../runtime/diagnostic.js';
import { placeText, rounded } from '../../model/wording.js';
import { type Answer } from './answer.js';

/** A node that slips by less than this share of a face is still beside its partner, and is not checked. */
const SHORT_SLIP = 0.25;
/** A node is off the master if it has slid beyond the edge by this share of a face. */
const MAX_OVERHANG = 0.5;
/** The angle, in radians, by which the master may turn between a node's partner and the place that it slid to. */
const MAX_TURN = 0.1;
/**
 * The check starts this share of the way from the node to the middle of its face. In a corner of the master, the node
 * itself is equally near to two sides, and the search could return the side that it does not touch.
 */
const INSET = 0.1;

/** The master at the point nearest to a place: its outward normal, and how far the place lies beyond its edge. */
type Probe = (place: Numbers) => { normal: Numbers; overhang: number };

function masterProbe(master: Master): Probe {
  if (isRigid(master)) return (place) => ({ normal: scale(-1, master.from(place).normal), overhang: 0 });
  const search = new FaceSearch(master.mesh, master.faces);
  return (place) => {
    const { point, normal } = search.nearest(place) as Nearest;
    const offset = subtract(place, point);
    return { normal, overhang: norm(add(offset, -dot(offset, normal), normal)) };
  };
}

/** Follows each closed node over the undeformed master, from where it first touches along its slip. */
export function largeSliding(answer: Answer, contact: number, isClosed: readonly boolean[]): Diagnostic[] {
  const { problem, nodes, jump, contacts, scales } = answer;
  const d = problem.dimension;
  const { slave, master } = contacts[contact];
  // The way aside, before the first touch, is slip that the pairs have allowed for already.
  function slipAt(i: number): Float64Array {
    const tangents = nodes[i].frame.slice(1);
    const aside = tangents.map((tangent) => dot(tangent, nodes[i].aside));
    return combine(subtract(block(jump, d, i).subarray(1), aside), tangents);
  }
  const far = indicesWhere(
    nodes.length,
    (i) => nodes[i].contact === contact && isClosed[i] && norm(slipAt(i)) > SHORT_SLIP * nodes[i].size,
  );
  if (far.length === 0) return [];

  const probe = masterProbe(master);
  const mispaired = far.flatMap((i) => {
    const { node, faces, normal, gap, travel, size, slaveFlank, masterFlank } = nodes[i];
    const middle = middleOf(pointsOf(slave.mesh, faces[0]));
    const beside = combine([1 - INSET, INSET], [pointOf(slave.mesh, node), middle]);
    const start = add(add(beside, 1, travel), gap - dot(normal, travel), normal);
    const slip = norm(slipAt(i));
    const before = probe(start);
    const after = probe(add(start, 1, slipAt(i)));
    // The normals of flat faces jump, by up to the turn of one face.
    const turn = angleBetween(before.normal, after.normal) - masterFlank.turn;
    // Between curved surfaces that do not fit, a slip s changes the gap by s²/2R. The linear contact condition omits this.
    const mismatch = Math.abs(slaveFlank.curvature + masterFlank.curvature) * slip;
    // A flat slave keeps its own normal against an elastic master, and has no such error. It takes that of a rigid one.
    const flatSlaveTurn = isRigid(master) ? turn + masterFlank.turn : 0;
    const gapError = (slip * (slaveFlank.turn > 0 ? Math.min(turn, mismatch) : flatSlaveTurn)) / 2;
    if (turn > MAX_TURN || gapError > scales.length / 2) {
      return [{ node, slip, destination: 'onto a part of the master that faces elsewhere' }];
    }
    return after.overhang - before.overhang > MAX_OVERHANG * size
      ? [{ node, slip, destination: 'off the master' }]
      : [];
  });
  if (mispaired.length === 0) return [];

  const { node, slip, destination } = mispaired.reduce((a, b) => (b.slip > a.slip ? b : a));
  const message =
    `contacts[${contact}]: The node at ${placeText(pointOf(slave.mesh, node))} slides by ${rounded(slip)}, ${destination}, but still ` +
    `pushes where it started. Nodes that slide so far: ${mispaired.length}. Draw the bodies nearer to where they end, or lessen the motion.`;
  return [{ code: 'large-sliding', message }];
}
