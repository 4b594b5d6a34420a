// From the description of a contact to its pairs of nodes, with their gaps and friction.
import type { Link } from '../pairing/constraint-rows.js';
import { bulgeOf } from '../pairing/facets.js';
import { mortarPairs } from '../pairing/mortar.js';
import { locatorOn, nodalPairs } from '../pairing/node-to-segment.js';
import { distanceObstacle, planeObstacle } from '../pairing/rigid-obstacles.js';
import { gapOf, isRigid, type Master, type Pair, type Surface } from '../pairing/surface.js';
import { maxNorm } from '../linalg/vector.js';
import { boxAround } from '../mesh/box-tree.js';
import { diameterOf, facesOf, pointOf, pointsOf } from '../mesh/mesh.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import { requireLength } from './bodies.js';
import type { MeshedBody } from './discretization.js';
import { frictionAt, type NodalFriction } from './friction.js';
import type { CheckedContact } from './schema.js';

type ContactGeometry = Omit<CheckedContact, 'friction'>;

export interface PairedContact {
  readonly slave: Surface;
  readonly master: Master;
  readonly links: readonly (Link & NodalFriction & { readonly gap: number })[];
}

function surfaceNamed(names: readonly string[], bodies: readonly MeshedBody[]): Surface & { readonly body: number } {
  const known = bodies.flatMap(({ name, mesh }, body) =>
    [...mesh.boundaries.keys()].map((boundary) => ({ label: `${name}.${boundary}`, body, boundary })),
  );
  const labels = known.map(({ label }) => label);
  const parts = names.map((name) => known[labels.indexOf(matchName('boundary', name, labels))]);
  const [{ body }] = parts;
  if (parts.some((part) => part.body !== body))
    throw new InputError('Name one body here, and give each other a contact.');
  const { mesh } = bodies[body];
  const boundaries = parts.map(({ boundary }) => boundary);
  return { body, mesh, faces: facesOf(mesh, boundaries) };
}

function masterOf(
  { master }: ContactGeometry,
  slave: Surface,
  bodies: readonly MeshedBody[],
): Master & { body?: number } {
  if (!Array.isArray(master)) {
    const { plane, distance } = master;
    for (const vector of Object.values(plane ?? {})) requireLength(vector, slave.mesh.dimension);
    if (plane) return planeObstacle(plane);
    const cellSize = diameterOf(boxAround(pointsOf(slave.mesh, slave.faces.at(0) ?? [0])));
    return distanceObstacle((point) => at('master.distance', () => distance?.(point) ?? NaN), cellSize);
  }
  const surface = surfaceNamed(master, bodies);
  const own = new Set(slave.faces);
  if (surface.faces.some((face) => own.has(face)))
    throw new InputError('It is the slave too. Name the opposite boundary.');
  return surface;
}

/** A fully supported node has no displacement to weigh against a mean of the master's, so it is paired as a point. */
function withPointsAtSupports(pairs: readonly Pair[], slave: Surface, master: Master, fixed: Uint8Array): Pair[] {
  const d = slave.mesh.dimension;
  const isSupported = ({ node }: Pair): boolean => !fixed.subarray(d * node, d * (node + 1)).includes(0);
  const locate = pairs.some(isSupported) ? locatorOn(master, slave) : undefined;
  return pairs.flatMap((pair) => {
    const place = isSupported(pair) ? locate?.(pointOf(slave.mesh, pair.node), pair.normal) : pair;
    return place ? [{ ...pair, ...place }] : [];
  });
}

/** Two surfaces fit each other if most of their gaps are overlaps, or not far beyond what their facets account for. */
function gapsOf(pairs: readonly Pair[], slave: Surface, master: Master, smooth?: boolean): number[] {
  const gaps = pairs.map((pair) => gapOf(pair, slave, master));
  if (smooth === false || isRigid(master)) return gaps;
  const bulges = [bulgeOf(slave), bulgeOf(master)] as const;
  const faceting = pairs.map((pair) => pair.faceting(...bulges));
  const fits = gaps.toSorted((a, b) => a - b)[gaps.length >> 1] <= 10 * maxNorm(faceting);
  return smooth || fits ? gaps.map((gap, p) => gap - faceting[p]) : gaps;
}

/** All that does not depend on friction. */
export interface Pairing extends Omit<PairedContact, 'links'> {
  readonly links: readonly (Link & Pair & { readonly gap: number })[];
}

/** `fixed` marks each body's supported unknowns. */
export function pairUp(contact: ContactGeometry, bodies: readonly MeshedBody[], fixed: readonly Uint8Array[]): Pairing {
  const slave = at('slave', () => surfaceNamed(contact.slave, bodies));
  const master = at('master', () => masterOf(contact, slave, bodies));
  const pairs =
    contact.pairing === 'nodal'
      ? nodalPairs(slave, master)
      : withPointsAtSupports(mortarPairs(slave, master), slave, master, fixed[slave.body]);
  const { clearance } = contact;
  const gaps = clearance
    ? at('clearance', () => pairs.map(({ node }) => clearance(pointOf(slave.mesh, node))))
    : gapsOf(pairs, slave, master, contact.smooth);
  const links = pairs.map((pair, p) => ({ ...pair, slaveBody: slave.body, masterBody: master.body, gap: gaps[p] }));
  return { slave, master, links };
}

export function withFriction({ slave, master, links }: Pairing, friction: CheckedContact['friction']): PairedContact {
  const own = (link: Pair): NodalFriction => frictionAt(friction, link, pointOf(slave.mesh, link.node));
  return { slave, master, links: at('friction', () => links.map((link) => ({ ...link, ...own(link) }))) };
}
