// The two bricks of Kučera, Motyčková, Markopoulos and Haslinger.
import type { Body, FrictionLaw, Model } from '../../model/model.js';
import { matchName } from '../../runtime/errors.js';
import { COUNT, vital } from '../../runtime/option-kinds.js';
import { checkOptions } from '../../runtime/options.js';

export interface BenchmarkOptions {
  /** Nodes along every edge of each brick. Default 16. */
  readonly k?: number;
  /** The paper has tetrahedra, but not how it splits a cell. Default `'hex8'`, whose counts are nearer to its table. */
  readonly element?: 'hex8' | 'tet4';
  /** Default: Tresca's law with the paper's bound. */
  readonly friction?: FrictionLaw;
  /** The unit in which the numbers for stresses are written, those of `friction` too. Default `'MPa'`, as printed. */
  readonly stressUnit?: 'Pa' | 'MPa' | 'GPa';
}

const ONE_MPA = { Pa: 1e6, MPa: 1, GPa: 1e-3 };

/** The two bricks, in m and by default in MPa. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('kucera.benchmark', options, ['k', 'element', 'friction', 'stressUnit'], { k: vital(COUNT) });
  const MPa = ONE_MPA[matchName('unit', options.stressUnit ?? 'MPa', Object.keys(ONE_MPA)) as keyof typeof ONE_MPA];
  const { k = 16, element = 'hex8', friction = { law: 'tresca', bound: 0.09 * MPa } } = options;
  const brick = (name: string, z: number, poisson: number, clamped: string): Body => ({
    name,
    mesh: { box: { min: [0, 0, z], max: [2, 1, z + 1], cells: [k - 1, k - 1, k - 1], element } },
    material: { young: 50_000 * MPa, poisson },
    supports: [{ on: clamped, displacement: [0, 0, 0] }],
  });
  // The text gives the loaded end to the lower brick, but the coordinates that it prints are those of the upper one.
  const loads = [{ on: ['zmax', 'xmin'], traction: [0, 0, -MPa] }];
  return {
    bodies: [{ ...brick('upper', 1, 0.277, 'xmax'), loads }, brick('lower', 0, 0.35, 'xmin')],
    contacts: [{ slave: 'upper.zmin', master: 'lower.zmax', pairing: 'nodal', friction }],
  };
}
