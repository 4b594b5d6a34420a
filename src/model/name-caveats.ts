// The names of a mesh file that a model uses, and that do not stand for what they seem to.
import { InputError, plainName } from '../runtime/errors.js';
import type { NameCaveat } from './mesh-files.js';

/** The parts of a checked model that have names in them. */
interface Naming {
  readonly bodies: readonly {
    readonly name: string;
    readonly mesh: { readonly caveats?: readonly NameCaveat[] };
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

/** Refuses a name that stands for nothing, and gives a warning for each that is doubtful. */
export function checkNames(model: Naming): string[] {
  const caveats = model.bodies.flatMap(({ name, mesh }) =>
    (mesh.caveats ?? []).map((caveat) => ({ ...caveat, label: plainName(`${name}.${caveat.name}`) })),
  );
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
