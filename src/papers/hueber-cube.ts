// Hüeber, Stadler and Wohlmuth, sections 4 and 5: a cube, tilted onto a rigid plane and dragged along it.
import { block, norm, range, scale, subtract } from '../linalg/vector.js';
import { pointOf } from '../mesh/mesh.js';
import type { Model, SolverSettings } from '../model/model.js';
import type { Prepared } from '../solve/prepared.js';
import { prepare, solve } from '../solve/solve.js';
import { steps } from '../solve/steps.js';
import { matchName } from '../runtime/errors.js';
import { INDEX, vital } from '../runtime/option-kinds.js';
import { checkOptions } from '../runtime/options.js';
import type { Guess } from '../driver/start.js';
import { robinAt } from '../solvers/steps/robin-condition.js';
import type { Case } from '../studies/case.js';
import { bestFactor, isDone, stepsTaken, runsOf, settlingStep, span } from './evidence.js';
import { casesOf, type Check, isFull, type Measure, type Result, type Size } from './paper.js';

export const name: string = 'hueber';

export interface BenchmarkOptions {
  /** Level l has 2^l bricks along each edge. Default 3. */
  readonly level?: number;
  /** Default `'tresca'`, with the paper's bound. Coulomb's coefficient is 1. */
  readonly law?: 'tresca' | 'coulomb';
}

/** The unit cube on its rigid plane. The paper gives no units. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('hueber.cube.benchmark', options, ['level', 'law'], { level: vital(INDEX) });
  const { level = 3 } = options;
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
        friction: law === 'coulomb' ? { law, coefficient: 1 } : { law: 'tresca', bound: '800 x y (1 - x) (1 - y)' },
      },
    ],
  };
}

/** The paper's inexact strategy, with its parameters and its stopping rule. */
export const inexact: SolverSettings = { method: 'pdas', cN: 100, cTau: 100, cycles: 1, paperTolerance: 1e-10 };
const exact: SolverSettings = { ...inexact, cycles: 'exact' };
const C_TAUS = [1, 10, 100, 1000, 10_000];

const tresca: Record<string, SolverSettings> = {
  'exact to 1e-9': { ...exact, paperTolerance: 1e-9 },
  exact,
  nested: { ...inexact, start: 'nested' },
  ...Object.fromEntries(C_TAUS.map((cTau) => [`c_τ = ${cTau}`, { ...inexact, cTau, maxIterations: 60 }])),
};
const coulomb = { Coulomb: inexact, 'Coulomb nested': { ...inexact, start: 'nested' } } as const;

/** On level 3: each Robin system, with exact solves. */
const ROBIN: Record<string, SolverSettings> = {
  '(3.6)': { modification: 0 },
  '(3.11)': { modification: 1 },
  '(3.12)': { modification: 2 },
  '(3.13)': { modification: 3 },
  '(3.14)': { complementarity: 'projection' },
};

/** The single brick of level 0 has no coarser mesh to cycle on, or to start from. */
function withoutLevels(each: Case): Case {
  return { ...each, settings: { ...each.settings, cycles: undefined, start: undefined } };
}

export function study(size: Size): Case[] {
  const robin = Object.entries(ROBIN).map(
    ([variant, more]) => [variant, { ...exact, linearSolver: 'direct', maxIterations: 60, ...more }] as const,
  );
  const casesAt = (level: number): Case[] => [
    ...casesOf(`level ${level}`, benchmark({ level }), { ...tresca, ...(level === 3 && Object.fromEntries(robin)) }),
    ...casesOf(`level ${level}`, benchmark({ level, law: 'coulomb' }), coulomb),
  ];
  return range(isFull(size) ? 6 : 4).flatMap((level) => (level === 0 ? casesAt(0).map(withoutLevels) : casesAt(level)));
}

/** The start of Figure 4.3: u = (1, 1, 0), against a contact stress of (−1, −1, 0). */
export function farStart(prepared: Prepared): Guess {
  const { problem, nodes } = prepared;
  return {
    lambda: Float64Array.from(nodes.flatMap(({ frame, area }) => frame.map(([x, y]) => -area * (x + y)))),
    bodies: problem.bodies.map(({ load }) => ({ displacement: load.map((_, i) => (i % 3 < 2 ? 1 : 0)) })),
  };
}

/** α and β of the Robin condition that each of the first steps gives the Tresca node nearest to `at`. */
export function robinFactors(
  prepared: Prepared,
  settings: SolverSettings,
  at: readonly number[],
  count: number,
): { step: number; alpha: number; beta: number }[] {
  const distances = prepared.nodes.map(({ slaveBody, node }) =>
    norm(subtract(pointOf(prepared.bodies[slaveBody].mesh, node), at)),
  );
  const i = distances.indexOf(Math.min(...distances));
  const rows: ReturnType<typeof robinFactors> = [];
  for (const { lambda, gradient } of steps(prepared, settings)) {
    const force = block(lambda, 3, i).subarray(1);
    const slip = scale(-1, block(gradient, 3, i).subarray(1));
    const { alpha, beta } = robinAt(force, slip, prepared.problem.friction.bound[i], settings.cTau ?? 100, settings);
    rows.push({ step: rows.length + 1, alpha, beta });
    if (rows.length === count) break;
  }
  return rows;
}

const MULTIGRID_NOTE =
  'It depends on details of the multigrid method that the paper leaves out. Ours smooths whole nodes at once, and needs fewer cycles.';

/** A table's two counts for one variant: the step at which the sets settle, and the cycles or steps in all. */
function settledAndTotal(variant: string, label: string, [settled, total]: string[]): [string, Measure][] {
  const note = MULTIGRID_NOTE;
  const read = total === 'MG' ? (run: Result): number => run.innerProducts : (run: Result): number => run.iterations;
  return [
    [`${label} ${settled}`, { variant, kind: 'iterations', read: settlingStep, note }],
    [`${label} ${total}`, { variant, kind: variant === 'exact' ? 'work' : 'iterations', read, note }],
  ];
}

/** @internal */
export const measures: Readonly<Record<string, Measure>> = Object.fromEntries<Measure>([
  ['DOF', { variant: 'exact', kind: 'dimension', read: (run) => run.meshNodes }],
  ['last k', { variant: 'exact to 1e-9', kind: 'dimension', read: (run) => run.iterations, column: 'last k' }],
  ...range(10).flatMap((k) =>
    Object.entries({ A_n: 'closed', A_τ: 'slipping' } as const).map(([set, key]): [string, Measure] => [
      `k = ${k} ${set}`,
      {
        variant: 'exact to 1e-9',
        kind: 'dimension',
        read: ({ history }) => history.at(k)?.[key] ?? 0,
        column: `k = ${k}`,
      },
    ]),
  ),
  ...settledAndTotal('exact', 'exact', ['K_l', 'MG']),
  ...settledAndTotal('c_τ = 100', 'inexact', ['M_l', 'MG']),
  ...settledAndTotal('nested', 'nested', ['M_l', 'MG']),
  ...C_TAUS.flatMap((cTau) => settledAndTotal(`c_τ = ${cTau}`, `c_τ = ${cTau}`, ['M_l', 'MG'])),
  ...settledAndTotal('Coulomb', 'from zero', ['K_l', 'k_max']),
  ...settledAndTotal('Coulomb nested', 'nested', ['K_l', 'k_max']),
]);

// Our readings of the paper's words.
/** "Superlinearly": some step multiplies the change in u by less than this. */
const SUPERLINEAR_FACTOR = 1e-2;
/** "Hardly depends": the largest count is at most this multiple of the smallest. */
const MAX_SPREAD = 1.5;
/** "Far less work": by more than this factor. */
const MIN_SAVING = 2;

const hardlyVary = (counts: readonly number[]): boolean => Math.max(...counts) <= MAX_SPREAD * Math.min(...counts);

/** @internal */
export async function claims(results: readonly Result[]): Promise<Check[]> {
  const prepared = await prepare(benchmark());
  const fromAfar = { ...exact, linearSolver: 'direct', start: farStart(prepared) } as const;
  const product = await solve(prepared, fromAfar);
  const projected = await solve(prepared, { ...fromAfar, complementarity: 'projection' });
  const fine = (variant: string): Result[] => runsOf(results, variant).filter((run) => run.case !== 'level 0');
  const each = (variant: string, read: (run: Result) => number): number[] => fine(variant).map(read);
  const cycles = (variant: string): number[] => each(variant, (run) => run.innerProducts);
  const exactSets = each('exact', settlingStep);
  const inexactSets = each('c_τ = 100', settlingStep);
  const fromZero = each('Coulomb', (run) => run.iterations);
  const nested = each('Coulomb nested', (run) => run.iterations);
  const robin = Object.keys(ROBIN).map((variant) => runsOf(results, variant)[0]);
  const unmodified = robin[0];
  const modified = robin.slice(1, 4);
  const projection = robin[4];
  const sweep = C_TAUS.slice(1).flatMap((cTau) => fine(`c_τ = ${cTau}`));
  const factors = modified.map((run) => bestFactor(run, 'residual'));
  const onLevel5 = fine('c_τ = 1').filter((run) => run.case === 'level 5');
  return [
    {
      claim: 'With exact solves Algorithm 1 converges superlinearly, under each modification (Theorem 4.1).',
      holds: modified.every(isDone) && factors.every((factor) => factor < SUPERLINEAR_FACTOR),
      evidence: `On level 3 the best step multiplies the change in u by ${span(factors)}.`,
    },
    {
      claim: 'Modifying the Robin system is essential.',
      holds: !isDone(unmodified) && modified.every(isDone),
      evidence: `On level 3 from zero, (3.6) gives ${stepsTaken(unmodified)}; (3.11) to (3.13) give ${modified.map(stepsTaken).join(', ')}.`,
    },
    {
      claim: 'The complementarity function (3.1) is more robust than (3.14).',
      holds: isDone(product) && !isDone(projected),
      evidence: `On level 3 from the start of Figure 4.3, (3.1) gives ${stepsTaken(product)} and (3.14) ${stepsTaken(projected)}. From zero, (3.14) gives ${stepsTaken(projection)}.`,
    },
    {
      claim: 'One multigrid cycle per step finds the sets about as soon as exact solves do, for far less work.',
      holds: exactSets.every(
        (step, l) => Math.abs(step - inexactSets[l]) <= 1 && MIN_SAVING * cycles('c_τ = 100')[l] < cycles('exact')[l],
      ),
      evidence: `The sets settle at step ${inexactSets.join(', ')} against ${exactSets.join(', ')}, with ${span(cycles('c_τ = 100'))} cycles against ${span(cycles('exact'))}.`,
    },
    {
      claim: 'From c_τ = 10 upwards the algorithm hardly depends on c_τ.',
      holds: sweep.every(isDone) && hardlyVary(sweep.map((run) => run.iterations)),
      evidence: `${span(sweep.map((run) => run.iterations))} cycles, over all levels and c_τ up to 10000.`,
    },
    ...onLevel5.map((run) => ({
      claim: 'With c_τ = 1 it does not converge on level 5.',
      holds: !isDone(run),
      evidence: `We get ${stepsTaken(run)}.`,
    })),
    {
      claim: 'The steps of Algorithm 2 hardly depend on the level, and a nested start saves some.',
      holds: hardlyVary(fromZero) && nested.every((count, l) => count < fromZero[l]),
      evidence: `From zero ${fromZero.join(', ')} steps; nested ${nested.join(', ')}.`,
    },
  ];
}
