// The units of a model's plain numbers, and the conversion of other units to them.
import type { Numbers } from '../linalg/vector.js';

/** The units of a model's plain numbers, meshes and results. A stress is then in force / length². */
export interface Units {
  /** Such as `'m'`, `'mm'` or `'in'`. */
  readonly length: string;
  /** Such as `'N'`, `'kN'` or `'lbf'`. */
  readonly force: string;
}

/** The sizes of those two units. */
export interface UnitSizes {
  readonly metres: number;
  readonly newtons: number;
}

export const SI: UnitSizes = { metres: 1, newtons: 1 };

/**
 * Converts an SI value with these powers of mass, length and time. Time stays in seconds, so that the unit of mass is
 * force / length, and the value is divided by force^mass · length^(length − mass).
 */
export function fromSi(value: number, powers: Numbers, { metres, newtons }: UnitSizes): number {
  const size = newtons ** powers[0] * metres ** (powers[1] - powers[0]);
  // Rounding makes 1 MPa exactly 1 N/mm².
  return size === 1 ? value : Number((value / size).toPrecision(15));
}
