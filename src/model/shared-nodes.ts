// Bodies that are cut from one mesh get their own copies of the nodes that they share, and so are not joined there.
import { isRigid, type Surface } from '../pairing/surface.js';
import { norm, subtract } from '../linalg/vector.js';
import { boundsOf, diameterOf, placeOf, pointOf } from '../mesh/mesh.js';
import type { Diagnostic } from '../runtime/diagnostic.js';
import type { Discretization, MeshedBody } from './discretization.js';
import type { CheckedModel } from './schema.js';

/** Two copies are in one place if they are within this share of the body's diameter, which allows for rounding. */
const COINCIDENCE_TOLERANCE = 1e-9;

/** One body's copy of a node of a mesh file. */
interface Copy {
  readonly body: number;
  readonly node: number;
}

/** The copies of each node that several bodies have. */
function sharedCopies(model: CheckedModel): Copy[][] {
  const files = new Map<string, Copy[][]>();
  model.bodies.forEach(({ mesh: { source } }, body) => {
    if (!source) return;
    const copies = files.get(source.path) ?? [];
    files.set(source.path, copies);
    source.nodes.forEach((inFile, node) => {
      copies[inFile] ??= [];
      copies[inFile].push({ body, node });
    });
  });
  return [...files.values()].flatMap((copies) => copies.filter(({ length }) => length > 1));
}

/** Tells whether a copy lies on a surface. */
function membership({ mesh, faces }: Surface, bodies: readonly MeshedBody[]): (copy: Copy) => boolean {
  const nodes = new Set(faces.flat());
  return ({ body, node }) => bodies[body].mesh === mesh && nodes.has(node);
}

export function sharedNodes(
  model: CheckedModel,
  bodies: readonly MeshedBody[],
  contacts: Discretization['contacts'],
): Diagnostic[] {
  const shared = sharedCopies(model);
  if (shared.length === 0) return [];
  const sides = contacts.flatMap(({ slave, master }) =>
    isRigid(master) ? [] : [[membership(slave, bodies), membership(master, bodies)]],
  );
  const areInContact = (a: Copy, b: Copy): boolean =>
    sides.some(([slave, master]) => (slave(a) && master(b)) || (slave(b) && master(a)));
  /** Where three bodies meet in a node, two of them may be joined through the third. */
  function joinedTo(first: Copy, copies: readonly Copy[]): Set<Copy> {
    const joined = new Set([first]);
    for (const reached of joined) {
      for (const copy of copies) {
        if (areInContact(reached, copy)) joined.add(copy);
      }
    }
    return joined;
  }
  // A warp may move two copies apart, as when one mesh serves for two parts.
  const tolerances = bodies.map(
    ({ mesh }) => COINCIDENCE_TOLERANCE * diameterOf(boundsOf(mesh.coordinates, mesh.dimension)),
  );
  const pointAt = ({ body, node }: Copy): Float64Array => pointOf(bodies[body].mesh, node);
  const coincide = (a: Copy, b: Copy): boolean => norm(subtract(pointAt(a), pointAt(b))) <= tolerances[a.body];

  const unjoined = new Map<string, Copy[]>();
  for (const copies of shared) {
    copies.forEach((copy, k) => {
      const joined = joinedTo(copy, copies);
      for (const other of copies.slice(k + 1).filter((later) => !joined.has(later) && coincide(copy, later))) {
        const names = [copy, other].map(({ body }) => JSON.stringify(bodies[body].name)).join(' and ');
        const found = unjoined.get(names) ?? [];
        unjoined.set(names, found);
        found.push(copy);
      }
    });
  }
  return [...unjoined].map(([names, found]) => {
    const count = found.length === 1 ? 'a node' : `${found.length} nodes`;
    const message =
      `The bodies ${names} share ${count} of their mesh file, as at ${placeOf(pointAt(found[0]))}, and no contact joins them there. ` +
      'Each has its own copies, so that they can part or pass through each other. ' +
      'Add a contact or a tie between them, or make them one body by listing both groups in its mesh.group.';
    return { code: 'shared-nodes', message };
  });
}
