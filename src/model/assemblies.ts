// Bodies that ties join become one body of the contact problem, an assembly, so that none of them counts as floating.
//
// A change of basis makes each tie and each slanted support look like an ordinary support. At a tied slave node the new
// unknowns are its displacement against the master, which is held at 0. At a node that slides they are the components along
// its own axes. The force that holds such an unknown is the tie's, or the support's.
import type { BodyOperator } from '../contact/problem.js';
import type { Solid } from '../elasticity/material.js';
import { freeMotions } from '../elasticity/rigid-motions.js';
import { type BlockRow, changeOfBasis, substitutionOrder } from '../linalg/change-of-basis.js';
import { blockDiagonal, transpose } from '../linalg/sparse-build.js';
import { tripleProduct } from '../linalg/sparse-product.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { addInPlace, block, concatenate, range } from '../linalg/vector.js';
import { cellCount, type Mesh, nodeCount, placeOf, pointOf } from '../mesh/mesh.js';
import { type Link, nodalTerms } from '../pairing/constraint-rows.js';
import { axesAt } from '../pairing/holds.js';
import { InputError } from '../runtime/errors.js';
import type { Supports } from './supports.js';

/** A body of the model, assembled. */
export interface Member extends Solid, Pick<Supports, 'fixed' | 'axes'> {
  readonly name: string;
  readonly stiffness: SparseMatrix;
}

export interface Assembly extends Omit<BodyOperator, 'coupling'> {
  /** The places of its bodies in the model, and the number of the first node of each. */
  readonly members: readonly number[];
  readonly firstNodes: readonly number[];
}

/** A slave node that follows its master. */
export interface TiedNode extends Link {
  readonly contact: number;
  readonly masterBody: number;
  /** Whether the node is one of the tie's master, and follows the tie's slave. */
  readonly isReversed?: boolean;
}

/** The bodies in groups that ties join, each in the model's order. */
export function tiedGroups(bodies: number, ties: readonly TiedNode[]): number[][] {
  let labels = range(bodies);
  for (const { slaveBody, masterBody } of ties) {
    const pair = [labels[slaveBody], labels[masterBody]];
    if (pair[0] !== pair[1]) labels = labels.map((label) => (pair.includes(label) ? Math.min(...pair) : label));
  }
  return [...new Set(labels)].map((label) => range(bodies).filter((body) => labels[body] === label));
}

/** One solid of all their cells. Their nodes follow each other, and are not merged. */
function united(members: readonly Member[], firstNodes: readonly number[]): Solid {
  const meshes = members.map(({ mesh }) => mesh);
  const { dimension, depth } = meshes[0];
  const blocks = meshes.flatMap((mesh, m) =>
    mesh.blocks.map(({ element, nodes }) => ({ element, nodes: nodes.map((node) => firstNodes[m] + node) })),
  );
  const coordinates = concatenate(meshes.map((mesh) => mesh.coordinates));
  const mesh: Mesh = { dimension, depth, coordinates, blocks, boundaries: new Map(), pieces: meshes };

  const lists = members.map(({ material, regions }) => regions?.materials ?? [material]);
  const ofCell = members.flatMap(({ mesh, regions }, m) => {
    const earlier = lists.slice(0, m).flat().length;
    return Array.from(regions?.ofCell ?? new Int32Array(cellCount(mesh)), (place) => earlier + place);
  });
  return { mesh, material: members[0].material, regions: { materials: lists.flat(), ofCell: Int32Array.from(ofCell) } };
}

/** The rows of a tied node: along each axis that no support holds, its displacement against the master. */
function tiedRow(tie: TiedNode, slave: Member, numberOf: (body: number, node: number) => number): BlockRow {
  const d = slave.mesh.dimension;
  const row: BlockRow = new Map();
  function addTo(body: number, node: number, k: number, weight: number, direction: Float64Array): void {
    const entries = row.get(numberOf(body, node)) ?? new Float64Array(d * d);
    row.set(numberOf(body, node), entries);
    addInPlace(block(entries, d, k), weight, direction);
  }
  axesAt(slave, tie.node, d).forEach((axis, k) => {
    if (slave.fixed[d * tie.node + k]) return addTo(tie.slaveBody, tie.node, k, 1, axis);
    for (const { body, node, weight } of nodalTerms(tie)) addTo(body, node, k, weight, axis);
    for (const [node, gradient] of tie.carried?.(axis) ?? []) addTo(tie.masterBody, node, k, -1, gradient);
  });
  return row;
}

function requireNoLoop(rows: ReadonlyMap<number, BlockRow>, mesh: Mesh): void {
  const ordered = new Set(substitutionOrder(rows));
  const looped = [...rows.keys()].find((node) => !ordered.has(node));
  if (looped === undefined) return;
  throw new InputError(
    `contacts: Near ${placeOf(pointOf(mesh, looped))} the ties form a loop, in which each side follows the next. Swap the slave and the master of one.`,
  );
}

/** `group` is one of `tiedGroups`. Each slave node must be in `ties` once at most. */
export function assemblyOf(group: readonly number[], bodies: readonly Member[], ties: readonly TiedNode[]): Assembly {
  const members = group.map((b) => bodies[b]);
  const firstNodes = members.reduce((firsts, { mesh }, m) => [...firsts, firsts[m] + nodeCount(mesh)], [0]);
  const own = ties.filter(({ slaveBody }) => group.includes(slaveBody));
  if (own.length === 0 && members[0].axes.size === 0) {
    const [{ name, mesh, material, regions, stiffness, fixed }] = members;
    return {
      name,
      mesh,
      material,
      regions,
      stiffness,
      fixed,
      motions: freeMotions(mesh, stiffness, fixed),
      members: group,
      firstNodes,
    };
  }

  const { mesh, material, regions } = own.length > 0 ? united(members, firstNodes) : members[0];
  const d = mesh.dimension;
  const numberOf = (body: number, node: number): number => firstNodes[group.indexOf(body)] + node;
  const fixed = new Uint8Array(mesh.coordinates.length);
  const rows = new Map<number, BlockRow>();
  members.forEach((member, m) => {
    fixed.set(member.fixed, d * firstNodes[m]);
    for (const [node, axes] of member.axes) {
      rows.set(firstNodes[m] + node, new Map([[firstNodes[m] + node, concatenate(axes)]]));
    }
  });
  const followers = new Map<number, Map<number, number>>();
  for (const tie of own) {
    const node = numberOf(tie.slaveBody, tie.node);
    rows.set(node, tiedRow(tie, bodies[tie.slaveBody], numberOf));
    fixed.fill(1, d * node, d * (node + 1));
    followers.set(
      node,
      new Map([...(tie.follows ?? tie.weights)].map(([master, weight]) => [numberOf(tie.masterBody, master), weight])),
    );
  }
  requireNoLoop(rows, mesh);

  const basis = { ...changeOfBasis(rows, nodeCount(mesh), d), followers };
  const cartesian = blockDiagonal(members.map((member) => member.stiffness));
  const stiffness = tripleProduct(transpose(basis.toOld), cartesian, basis.toOld);
  const name = members.map((member) => member.name).join(' + ');
  const motions = freeMotions(mesh, stiffness, fixed, basis.toNew);
  return { name, mesh, material, regions, stiffness, fixed, motions, basis, members: group, firstNodes };
}
