// The prism of Gfrerer, Outrata and Valdman.
import type { Model } from '../../model/model.js';
import { NUMBER, vital } from '../../runtime/option-kinds.js';
import { checkOptions } from '../../runtime/options.js';

export interface BenchmarkOptions {
  /** Two levels halve the cells. Default 4. */
  readonly level?: number;
  /** φ, the slip bound as a force on each node. Default 1, as in the paper, under which every node slips. */
  readonly phi?: number;
}

/** The prism on its rigid plane, in SI units. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('gfrerer.benchmark', options, ['level', 'phi'], { level: vital(NUMBER) });
  const { level = 4, phi = 1 } = options;
  // Written as a power of 2. An even power of the rounded √2 is a little too large, and ceil would then add a cell.
  const cells = [4, 2, 2].map((count) => Math.ceil(count * 2 ** (level / 2)));
  return {
    bodies: [
      {
        name: 'prism',
        mesh: { box: { min: [0, 0, 0.1], max: [2, 1, 1], cells, element: 'hex8' } },
        material: { young: 2.1e9, poisson: 0.277 },
        supports: [{ on: 'xmin', displacement: [0, 0, 0] }],
        loads: [
          { on: 'xmax', traction: [-5e8, 0, 0] },
          { on: 'zmax', traction: [0, 0, -1e8] },
        ],
      },
    ],
    contacts: [
      {
        slave: 'prism.zmin',
        master: { plane: { point: [0, 0, 0], normal: [0, 0, 1] } },
        pairing: 'nodal',
        friction: { law: 'tresca', nodalBound: phi },
      },
    ],
  };
}
