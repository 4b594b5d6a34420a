// The two beams of Motyčková and Kučera, as printed and as we infer them from the tables.
import type { Body, Field, FrictionLaw, Model } from '../../model/model.js';
import { InputError, matchName } from '../../runtime/errors.js';
import { COUNT, vital } from '../../runtime/option-kinds.js';
import { checkOptions } from '../../runtime/options.js';

/** The tractions on the upper beam, along x and y. */
export interface Tractions {
  readonly top: readonly Field[];
  readonly end: readonly Field[];
}

export interface BenchmarkOptions {
  /** Cells along the interface, and so contact nodes: a multiple of 3. Default 150. */
  readonly m?: number;
  /**
   * The loads as `'printed'`, those that we have `'inferred'` from the tables, or your own. The default, `'end-values'`,
   * takes the two printed numbers of the top load for its values at the two ends.
   */
  readonly load?: 'printed' | 'end-values' | 'inferred' | Tractions;
  /** Default `'stress'`, as printed. */
  readonly plane?: 'stress' | 'strain';
  /** Default: Tresca's law with the paper's bound. */
  readonly friction?: FrictionLaw;
  /** The paper does not say which it used. Default `'tri3'`. */
  readonly element?: 'tri3' | 'quad4';
}

/** The options of the problem that reproduces the tables. We found it by experiment, and know no source for it. */
export const inferred: Readonly<{ load: 'inferred'; plane: 'strain' }> = { load: 'inferred', plane: 'strain' };

export const FRICTION: FrictionLaw = { law: 'tresca', bound: 1.7e7 };

const PRINTED_END = [0, '4e6 * (2 - y) + 1.8e7 * (y - 1)'];
const LOADS: Readonly<Record<string, Tractions>> = {
  printed: { top: [0, '-7e7 - 1e7/3 * x'], end: PRINTED_END },
  'end-values': { top: [0, '-7e7 * (1 - x/3) - 1e7/3 * x/3'], end: PRINTED_END },
  inferred: { top: [0, '-6e7 * (1 - x/3) - 1e7 * x/3'], end: [2e7, '4e7 * (2 - y) + 2e7 * (y - 1)'] },
};

function tractionsOf(load: string | Tractions): Tractions {
  if (typeof load !== 'object') return LOADS[matchName('load', load, Object.keys(LOADS))];
  const sides = Object.keys(load ?? {}).sort();
  if (sides.join() === 'end,top') return load;
  throw new InputError('load: Give its name, or the tractions { top: [x, y], end: [x, y] }.');
}

/** The two beams, in SI units. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  const keys = ['m', 'load', 'plane', 'friction', 'element'] as const;
  options = checkOptions('motyckova.benchmark', options, keys, { m: vital(COUNT) });
  const { m = 150, load = 'end-values', plane = 'stress', friction = FRICTION, element = 'tri3' } = options;
  if (m % 3 !== 0) throw new InputError(`m: The cells are square, so it must be a multiple of 3, not ${m}.`);
  const { top, end } = tractionsOf(load);
  const beam = (name: string, y: number): Body => ({
    name,
    mesh: { box: { min: [0, y], max: [3, y + 1], cells: [m, m / 3], element } },
    material: { young: 2.119e11, poisson: 0.277 },
    supports: [{ on: 'xmin', displacement: [0, 0] }],
  });
  const loads = [
    { on: 'ymax', traction: [...top] },
    { on: 'xmax', traction: [...end] },
  ];
  return {
    plane,
    bodies: [{ ...beam('upper', 1), loads }, beam('lower', 0)],
    contacts: [{ slave: 'upper.ymin', master: 'lower.ymax', pairing: 'nodal', friction: { ...friction } }],
  };
}
