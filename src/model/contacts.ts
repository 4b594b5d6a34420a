// From the description of a contact to its pairs of nodes, with their gaps and friction.
import type { Link } from '../contact/constraints.js';
import { mortarPairs } from '../contact/mortar.js';
import { nodalPairs } from '../contact/nodal.js';
import { gapOf, type Master, type Surface } from '../contact/surface.js';
import { facesOf, pointOf } from '../mesh/mesh.js';
import { at, InputError, matchName } from '../runtime/errors.js';
import { requireLength } from './bodies.js';
import type { MeshedBody } from './discretization.js';
import type { CheckedContact } from './schema.js';

export interface PairedContact {
  readonly slave: Surface;
  readonly master: Master;
  readonly links: readonly (Link & { readonly gap: number; readonly bound: number; readonly coefficient: number })[];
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
  { master }: CheckedContact,
  slave: Surface,
  bodies: readonly MeshedBody[],
): Master & { body?: number } {
  if (!Array.isArray(master)) {
    for (const vector of Object.values(master.plane)) requireLength(vector, slave.mesh.dimension);
    return master.plane;
  }
  const surface = surfaceNamed(master, bodies);
  const own = new Set(slave.faces);
  if (surface.faces.some((face) => own.has(face)))
    throw new InputError('It is the slave too. Name the opposite boundary.');
  return surface;
}

export function pairUp(contact: CheckedContact, bodies: readonly MeshedBody[]): PairedContact {
  const slave = at('slave', () => surfaceNamed(contact.slave, bodies));
  const master = at('master', () => masterOf(contact, slave, bodies));
  const { bound, nodalBound, coefficient } = contact.friction ?? {};
  const pairs = contact.pairing === 'nodal' ? nodalPairs(slave, master) : mortarPairs(slave, master);
  const links = pairs.map((pair) => {
    const point = pointOf(slave.mesh, pair.node);
    return at('friction', () => ({
      ...pair,
      slaveBody: slave.body,
      masterBody: master.body,
      gap: gapOf(pair, slave, master),
      bound: bound ? Math.max(0, pair.integrate(bound)) : (nodalBound?.(point) ?? 0),
      coefficient: coefficient?.(point) ?? 0,
    }));
  });
  return { slave, master, links };
}
