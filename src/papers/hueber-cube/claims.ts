// What sections 3 to 5 of Hüeber, Stadler and Wohlmuth say of the algorithms, checked.
import { sum } from '../../linalg/vector.js';
import { prepare, solve } from '../../solve/solve.js';
import { areFalling, isDone, lastFactors, listed, runsOf, settlingStep, span, stepsTaken } from '../evidence.js';
import type { Check, Result } from '../paper.js';
import { benchmark } from './benchmark.js';
import { farStart } from './far-start.js';
import { C_TAUS, direct, ROBIN } from './study.js';

// Our readings of the paper's words.
/** "Linearly with the level": each level adds at most so many steps, as in its own tables. */
const MAX_STEPS_PER_LEVEL = 2;
/** "Usually about 3 to 4 more steps": on most levels. */
const STEPS_AFTER_SETTLING = [3, 4];
/** "Hardly depends": the largest count is at most this multiple of the smallest. */
const MAX_SPREAD = 1.5;
/** "Far less work": by more than this factor. */
const MIN_SAVING = 2;

const hardlyVary = (counts: readonly number[]): boolean => Math.max(...counts) <= MAX_SPREAD * Math.min(...counts);

type Ending = Pick<Result, 'stoppedBy' | 'iterations'>;

/** `product` and `projected` are the runs of (3.1) and (3.14) from the start of Figure 4.3. */
export function checks(results: readonly Result[], product: Ending, projected: Ending): Check[] {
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
  const factors = modified.map((run) => lastFactors(run, 'residual'));
  const added = exactSets.slice(1).map((step, l) => step - exactSets[l]);
  const afterwards = each('exact to 1e-9', (run) => run.iterations - settlingStep(run));
  const stepsOn = (level: string): number[] => sweep.filter((run) => run.case === level).map((run) => run.iterations);
  const onLevel5 = fine('c_τ = 1').filter((run) => run.case === 'level 5');
  return [
    {
      claim: 'With exact solves Algorithm 1 converges superlinearly, under each modification (Theorem 4.1).',
      holds: modified.every(isDone) && factors.every(areFalling),
      evidence: `On level 3 the last steps multiply the change in u by ${factors.map(listed).join('; ')}.`,
    },
    {
      claim: 'The step that finds the final sets seems to grow linearly with the level.',
      holds: sum(added) > 0 && added.every((count) => count >= 0 && count <= MAX_STEPS_PER_LEVEL),
      evidence: `From level 1 on it is ${exactSets.join(', ')}.`,
    },
    {
      claim: 'Once the sets are right, usually about 3 or 4 more steps follow.',
      holds: 2 * afterwards.filter((count) => STEPS_AFTER_SETTLING.includes(count)).length > afterwards.length,
      evidence: `From level 1 on, ${afterwards.join(', ')} follow.`,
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
      holds: sweep.every(isDone) && sweep.every((run) => hardlyVary(stepsOn(run.case))),
      evidence: `Up to c_τ = 10000 the cycles are, from level 1 on: ${fine('c_τ = 10')
        .map((run) => span(stepsOn(run.case)))
        .join(', ')}.`,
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

export async function claims(results: readonly Result[]): Promise<Check[]> {
  const prepared = await prepare(benchmark());
  const fromAfar = { ...direct, start: farStart(prepared) };
  const product = await solve(prepared, fromAfar);
  const projected = await solve(prepared, { ...fromAfar, complementarity: 'projection' });
  return checks(results, product, projected);
}
