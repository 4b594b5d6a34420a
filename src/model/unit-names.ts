// What to call the units that follow from a model's length and force.
import type { Units } from './units.js';

export type UnitNames = Readonly<Record<'length' | 'force' | 'stress' | 'energy' | 'stiffness', string>>;

/** The stresses that have a name of their own. */
const STRESSES = new Map(
  Object.entries({ 'N/m²': 'Pa', 'kN/m²': 'kPa', 'MN/m²': 'MPa', 'N/mm²': 'MPa', 'kN/mm²': 'GPa', 'lbf/in²': 'psi' }),
);

export function unitNames({ length, force }: Units): UnitNames {
  const stress = `${force}/${length}²`;
  return {
    length,
    force,
    stress: STRESSES.get(stress) ?? stress,
    energy: `${force}·${length}`,
    stiffness: `${force}/${length}`,
  };
}
