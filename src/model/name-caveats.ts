// The names of a mesh that a model uses, and that do not stand for what they seem to.
import { CELLS, type ElementName } from '../mesh/cells.js';
import { findName, InputError, plainName } from '../runtime/errors.js';
import type { NameCaveat } from './mesh-files.js';

export const ONLY_X_AND_Y: string =
  'A 2D model has only x and y, and its second axis is y even if a mesh file calls it z.';

interface NamedMesh {
  readonly caveats?: readonly NameCaveat[];
  readonly box?: { readonly element: ElementName; readonly min: readonly number[] };
  readonly inline?: {
    readonly nodes: readonly (readonly number[])[];
    readonly boundaries?: object;
    readonly nodeSets?: object;
  };
}

/** The parts of a checked model that have names in them. */
interface Naming {
  readonly bodies: readonly {
    readonly name: string;
    readonly mesh: NamedMesh;
    readonly supports: readonly { readonly on: readonly string[] }[];
    readonly loads: readonly { readonly on?: readonly string[] }[];
  }[];
  readonly contacts: readonly { readonly slave: readonly string[]; readonly master: string[] | object }[];
}

interface Use {
  readonly place: string;
  /** As `body.boundary`. */
  readonly labels: readonly string[];
  readonly by: NonNullable<NameCaveat['only']>;
}

function usesIn({ bodies, contacts }: Naming): Use[] {
  const uses: Use[] = [];
  bodies.forEach(({ name, supports, loads }, b) => {
    const labelled = (on: readonly string[] = []): string[] => on.map((boundary) => `${name}.${boundary}`);
    supports.forEach(({ on }, s) =>
      uses.push({ place: `bodies[${b}].supports[${s}].on`, labels: labelled(on), by: 'nodes' }),
    );
    loads.forEach(({ on }, l) =>
      uses.push({ place: `bodies[${b}].loads[${l}].on`, labels: labelled(on), by: 'faces' }),
    );
  });
  contacts.forEach(({ slave, master }, c) => {
    uses.push({ place: `contacts[${c}].slave`, labels: slave, by: 'faces' });
    if (Array.isArray(master)) uses.push({ place: `contacts[${c}].master`, labels: master, by: 'faces' });
  });
  return uses;
}

function isPlane({ box, inline }: NamedMesh): boolean {
  return box ? CELLS[box.element].dimension === 2 && box.min.length === 2 : inline?.nodes[0].length === 2;
}

/**
 * A user who names zmin or zmax on a plane mesh means its second axis, y. The general suggestion by spelling could offer
 * xmax for zmax, so these two names get a message of their own.
 */
function sidesAlongZ({ box, inline }: NamedMesh): NameCaveat[] {
  const known = box ? ['ymin', 'ymax'] : Object.keys({ ...inline?.boundaries, ...inline?.nodeSets });
  return ['min', 'max']
    .filter((end) => findName(`y${end}`, known) && !findName(`z${end}`, known))
    .map((end) => ({
      name: `z${end}`,
      isLost: true,
      message: `No boundary "z${end}". ${ONLY_X_AND_Y} Did you mean "y${end}"?`,
    }));
}

/** Refuses a name that stands for nothing, and gives a warning for each that is doubtful. */
export function checkNames(model: Naming): string[] {
  const is2D = model.bodies.every(({ mesh }) => isPlane(mesh));
  const caveats = model.bodies.flatMap(({ name, mesh }) => {
    const own = [...(mesh.caveats ?? []), ...(is2D ? sidesAlongZ(mesh) : [])];
    return own.map((caveat) => ({ ...caveat, label: plainName(`${name}.${caveat.name}`) }));
  });
  const warnings: string[] = [];
  for (const { place, labels, by } of usesIn(model)) {
    for (const { label, only = by, isLost, message } of caveats) {
      if (only !== by || !labels.map(plainName).includes(label)) continue;
      if (isLost) throw new InputError(`${place}: ${message}`);
      warnings.push(`${place}: ${message}`);
    }
  }
  return warnings;
}
