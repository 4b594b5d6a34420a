// H. Gfrerer, J. V. Outrata and J. Valdman, "On the solution of contact problems with Tresca friction by the
// semismooth* Newton method": a prism, clamped at one end and pressed onto a rigid plane.
import { range } from '../linalg/vector.js';
import type { Model, SolverSettings } from '../model/model.js';
import { NUMBER, vital } from '../runtime/option-kinds.js';
import { checkOptions } from '../runtime/options.js';
import type { Case } from '../studies/case.js';
import { bestFactor, isDone, runsOf, span } from './evidence.js';
import { casesOf, type Check, isFull, type Measure, type Result, type Size } from './paper.js';

export const name: string = 'gfrerer';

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

const variant = 'semismooth*';

/** The method as printed: unscaled, from zero, until ‖v̂‖ ≤ 1e-6. */
export const variants: Readonly<Record<'semismooth*', SolverSettings>> = {
  [variant]: { method: 'semismooth-star', scaled: false, paperTolerance: 1e-6, maxIterations: 20 },
};

export function study(size: Size): Case[] {
  return range(isFull(size) ? 8 : 6).flatMap((k) => casesOf(`level ${k + 1}`, benchmark({ level: k + 1 }), variants));
}

const timing = { variant, kind: 'timing', note: "The authors' MATLAB code, on their computer." } as const;

/** @internal */
export const measures: Readonly<Record<string, Measure>> = {
  n: { variant, kind: 'dimension', read: (run) => run.meshNodes },
  p: { variant, kind: 'dimension', read: (run) => run.contactNodes },
  steps: {
    variant,
    kind: 'iterations',
    read: (run) => run.iterations,
    note: 'The cause is not known. An independent implementation of the printed method takes as many steps as ours.',
  },
  'assembly (s)': { ...timing, read: (run) => run.assemblySeconds },
  'Cholesky and Schur (s)': { ...timing, read: (run) => run.factorizationSeconds },
  'solver (s)': { ...timing, read: (run) => run.iterationSeconds },
};

/** Our readings of the paper's words: "slightly" is by so many steps, and "superlinearly" needs a step that gains this factor. */
const MAX_EXTRA_STEPS = 3;
const SUPERLINEAR_FACTOR = 1e-3;

/** @internal */
export function claims(results: readonly Result[]): Check[] {
  const runs = runsOf(results, variant);
  const steps = runs.map(({ iterations }) => iterations);
  const bestFactors = runs.map((run) => bestFactor(run, 'error'));
  return [
    {
      claim: 'The number of steps grows only slightly with the mesh.',
      holds: runs.every(isDone) && Math.max(...steps) - steps[0] <= MAX_EXTRA_STEPS,
      evidence: `${steps.join(', ')} steps for ${span(runs.map((run) => run.contactNodes))} contact nodes.`,
    },
    {
      claim: 'The method converges superlinearly.',
      holds: bestFactors.every((factor) => factor < SUPERLINEAR_FACTOR),
      evidence: `Once the contact zone is found, one step multiplies the true error by ${span(bestFactors)}.`,
    },
    {
      claim: 'A small ‖v̂‖ is a sound stopping rule.',
      holds: runs.every((run) => run.status === 'converged'),
      evidence: `Where it stops, the certificate is ${span(runs.map((run) => run.certificate))}.`,
    },
  ];
}
