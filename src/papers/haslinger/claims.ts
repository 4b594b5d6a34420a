// What Haslinger, Kučera and Kozubek say of their results, checked on our reconstructed beams.
import { brief, costRatios, runsOf, span } from '../evidence.js';
import type { Check, Result } from '../paper.js';
import { RUNS } from './study.js';

/** Two runs give the same solution if they differ by less than this share, which is ten times their tolerance. */
const MAX_DISAGREEMENT = 1e-3;
/** Our reading of "markedly": by more than this factor. */
const MARKED_FACTOR = 2;

export function claims(results: readonly Result[]): Check[] {
  const products = (run: Result): number => run.products;
  const growth = (variant: string, cost: (run: Result) => number): number => {
    const costs = runsOf(results, variant).map(cost);
    return costs[costs.length - 1] / costs[0];
  };
  const growths = RUNS.map((variant) => growth(variant, products));
  const unknowns = growth('(a)', (run) => run.unknowns);
  const along = costRatios(results, '(c) circles', '(c) ellipses', products);
  const oblique = costRatios(results, '(d) circles', '(d) ellipses', products);
  const friction = costRatios(results, '(b)', '(a)', products);
  const sideways = ['(a)', '(b)', '(c) ellipses', '(d) ellipses'].map((x) => runsOf(results, x)[0].maxComponents[1]);
  const disagreements = ['c', 'd'].flatMap((x) =>
    costRatios(results, `(${x}) circles`, `(${x}) ellipses`, (run) => run.maxDisplacement).map((r) => Math.abs(r - 1)),
  );
  return [
    {
      claim: 'With H/h fixed, the Hessian products grow only moderately with the number of subdomains.',
      holds: Math.max(...growths) <= Math.sqrt(unknowns),
      evidence: `They grow ${span(growths)} times while the unknowns grow ${brief(unknowns)} times. We ask for less than the square root of that.`,
    },
    {
      claim: 'Isotropic friction costs more than none.',
      holds: friction.every((ratio) => ratio > 1),
      evidence: `It takes ${span(friction)} times the products.`,
    },
    {
      claim: 'Ellipses and circles give the same solution (Remark 2.1).',
      holds: Math.max(...disagreements) < MAX_DISAGREEMENT,
      evidence: `At the tolerance 1e-4, their largest displacements differ by ${brief(Math.max(...disagreements))} at most.`,
    },
    {
      claim: 'In case (c) the ellipses are cheaper than the circles.',
      holds: along.every((ratio) => ratio > 1),
      evidence: `The circles take ${span(along)} times the products.`,
    },
    {
      claim: 'In case (d) the circles are cheaper than the ellipses.',
      holds: oblique.every((ratio) => ratio < 1),
      evidence: `The circles take ${span(oblique)} times the products.`,
    },
    {
      claim: 'The displacements depend markedly on the friction model.',
      holds: sideways[3] > MARKED_FACTOR * Math.max(...sideways.slice(0, 3)),
      evidence: `On the reconstructed beams, case (d) moves ${span(sideways.slice(0, 3).map((u) => sideways[3] / u))} times as far sideways as the others.`,
    },
  ];
}
