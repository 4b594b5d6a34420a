// The two beams of Haslinger, Kučera and Kozubek, reconstructed, and their four kinds of friction.
import type { Body, FrictionLaw, Model } from '../../model/model.js';
import { InputError } from '../../runtime/errors.js';
import { COUNT, vital } from '../../runtime/option-kinds.js';
import { checkOptions } from '../../runtime/options.js';

/** F = 0.5 along a direction at `degrees` from the x axis, and 0.1 across it. */
export function milled(degrees: number): FrictionLaw {
  const angle = (degrees * Math.PI) / 180;
  return { law: 'coulomb', coefficient: [0.5, 0.1], direction: [Math.cos(angle), Math.sin(angle), 0] };
}

/** The paper's cases: none, isotropic, and orthotropic in two directions. */
export const frictions: Readonly<Record<'a' | 'b' | 'c' | 'd', FrictionLaw>> = {
  a: { law: 'coulomb', coefficient: 0 },
  b: { law: 'coulomb', coefficient: 0.3 },
  c: milled(0),
  d: milled(-45),
};

export interface BenchmarkOptions {
  /** 1/h, the cells across a beam. Default 10. */
  readonly n?: number;
  /** Default: that of case (d). */
  readonly friction?: FrictionLaw;
  /** Young's moduli of the upper and the lower beam. Default `[70_000, 210_000]`, fitted to Table 2. */
  readonly young?: readonly number[];
  /** Their Poisson ratios. Default `[0.35, 0.3]`, fitted to Table 2. */
  readonly poisson?: readonly number[];
}

export const MATERIALS = { young: [70_000, 210_000], poisson: [0.35, 0.3] };

/** The two beams, in m and MPa. Their materials and loads are reconstructed. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('haslinger.benchmark', options, ['n', 'friction', 'young', 'poisson'], { n: vital(COUNT) });
  const { n = 10, friction = frictions.d, young = MATERIALS.young, poisson = MATERIALS.poisson } = options;
  for (const [key, pair] of Object.entries({ young, poisson })) {
    if (!Array.isArray(pair) || pair.length !== 2) throw new InputError(`${key}: Give two numbers, [upper, lower].`);
  }
  const beam = (name: string, z: number, young: number, poisson: number): Body => ({
    name,
    mesh: { box: { min: [0, 0, z], max: [2, 1, z + 1], cells: [2 * n, n, n], element: 'hex8' } },
    material: { young, poisson },
    supports: [{ on: 'xmin', displacement: [0, 0, 0] }],
  });
  const loads = [
    { on: 'zmax', traction: [0, 0, -30] },
    { on: 'xmax', traction: [30, 0, 0] },
  ];
  return {
    bodies: [{ ...beam('upper', 1, young[0], poisson[0]), loads }, beam('lower', 0, young[1], poisson[1])],
    contacts: [{ slave: 'upper.zmin', master: 'lower.zmax', pairing: 'nodal', friction }],
  };
}
