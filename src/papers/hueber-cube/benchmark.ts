// The cube of Hüeber, Stadler and Wohlmuth, sections 4.1 and 5.1.
import type { Field, Model } from '../../model/model.js';
import { matchName } from '../../runtime/errors.js';
import { INDEX, vital } from '../../runtime/option-kinds.js';
import { checkOptions } from '../../runtime/options.js';

export interface BenchmarkOptions {
  /** Level l has 2^l bricks along each edge. Default 3. */
  readonly level?: number;
  /** Default `'tresca'`. */
  readonly law?: 'tresca' | 'coulomb';
  /** Tresca's bound. Default: the paper's. */
  readonly bound?: Field;
  /** Coulomb's coefficient. Default 1, as in the paper. */
  readonly coefficient?: number;
}

export const BOUND = '800 x y (1 - x) (1 - y)';

/** The unit cube on its rigid plane. The paper gives no units. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('hueber.cube.benchmark', options, ['level', 'law', 'bound', 'coefficient'], {
    level: vital(INDEX),
  });
  const { level = 3, bound = BOUND, coefficient = 1 } = options;
  const law = matchName('law', options.law ?? 'tresca', ['tresca', 'coulomb']);
  return {
    bodies: [
      {
        name: 'cube',
        mesh: { box: { min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1], element: 'hex8' }, refine: level },
        material: { young: 200, poisson: 0.3 },
        supports: [{ on: 'zmax', displacement: [0, 0.2, '0.06 - 0.15 x'] }],
      },
    ],
    contacts: [
      {
        slave: 'cube.zmin',
        master: { plane: { point: [0, 0, 0], normal: [0, 0, 1] } },
        friction: law === 'coulomb' ? { law, coefficient } : { law: 'tresca', bound },
      },
    ],
  };
}
