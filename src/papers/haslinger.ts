// J. Haslinger, R. Kučera and T. Kozubek, "Convex programming with separable ellipsoidal constraints: application in
// contact problems with orthotropic friction" (2014): two cantilever beams. Lengths are in m and stresses in MPa.
// The materials, loads and supports are reconstructed: they are in a figure that we lack, and were fitted to Table 2.
import type { Decomposition } from '../formulations/feti/operator.js';
import type { Body, FrictionLaw, Model, SolverSettings } from '../model/model.js';
import { COUNT, vital } from '../runtime/option-kinds.js';
import { checkOptions } from '../runtime/options.js';
import type { Case } from '../studies/case.js';
import { brief, costRatios, runsOf, span } from './evidence.js';
import { casesOf, type Check, isFull, type Measure, type Result, type Size } from './paper.js';

export const name: string = 'haslinger';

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
}

/** The two beams, in m and MPa. Their materials and loads are reconstructed. */
export function benchmark(options: BenchmarkOptions = {}): Model {
  options = checkOptions('haslinger.benchmark', options, ['n', 'friction'], { n: vital(COUNT) });
  const { n = 10, friction = frictions.d } = options;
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
    bodies: [{ ...beam('upper', 1, 70_000, 0.35), loads }, beam('lower', 0, 210_000, 0.3)],
    contacts: [{ slave: 'upper.zmin', master: 'lower.zmax', pairing: 'nodal', friction }],
  };
}

/** As the paper has them: H/h = 10, and a relative tolerance of 1e-4. */
export const settings: SolverSettings = { method: 'tfeti', subdomainCells: 10, paperTolerance: 1e-4 };

const VARIANTS = {
  a: { '(a)': settings },
  b: { '(b)': settings },
  c: { '(c) circles': { ...settings, circles: true }, '(c) ellipses': settings },
  d: { '(d) circles': { ...settings, circles: true }, '(d) ellipses': settings },
};
const RUNS = Object.values(VARIANTS).flatMap((variants) => Object.keys(variants));

/** A case takes about a gibibyte. Two of them use two cores better than two threads in one. @internal */
export const casesAtOnce: number = 3;

export function study(size: Size): Case[] {
  return (isFull(size) ? [1, 2, 3, 4] : [1, 2]).flatMap((k) =>
    Object.entries(VARIANTS)
      .flatMap(([letter, variants]) => {
        const model = benchmark({ n: 10 * k, friction: frictions[letter as keyof typeof VARIANTS] });
        return casesOf(`${4 * k ** 3} subdomains`, model, variants);
      })
      .map((each) => ({ ...each, trueError: k === 1 })),
  );
}

/** The rows of B that the paper counts, by kind. We build all but those of the pairs on the clamped edge. */
export function dualTerms({ decomposition, heldPairs }: Result): Record<string, number> {
  const { gluing, supports, contact } = decomposition as Decomposition;
  return { gluing, supports, contact, 'clamped edge': 3 * heldPairs };
}

const dimension = (read: (run: Result, sizes: Decomposition) => number, column?: string): Measure => ({
  variant: '(a)',
  kind: 'dimension',
  column,
  read: (run) => read(run, run.decomposition as Decomposition),
});

const RECONSTRUCTED = 'The materials and loads are reconstructed from Table 2';
const NOTES = {
  sets: `${RECONSTRUCTED}. We leave out the pairs on the clamped edge, some of which the paper counts.`,
  cost: `${RECONSTRUCTED}, and the scaling and the settings of SMALSE-M are ours.`,
  displacement: `${RECONSTRUCTED}, on this mesh. The paper does not say which mesh it used.`,
};

function table1Measures(variant: string): [string, Measure][] {
  const common = { variant, reconstructed: true };
  const sets = { ...common, kind: 'size', column: `${variant} sets`, note: NOTES.sets } as const;
  const last = ({ history }: Result, key: 'closed' | 'slipping'): number => history.at(-1)?.[key] ?? NaN;
  return [
    [`${variant} outer`, { ...common, kind: 'iterations', read: (run) => run.iterations, note: NOTES.cost }],
    [`${variant} products`, { ...common, kind: 'work', read: (run) => run.products, note: NOTES.cost }],
    [`${variant} open`, { ...sets, read: (run) => run.contactNodes - last(run, 'closed') }],
    [`${variant} at-bound`, { ...sets, read: (run) => last(run, 'slipping') }],
  ];
}

/** Table 2 is in mm. */
function table2Measures(variant: string): [string, Measure][] {
  return ['u1', 'u2', 'u3', '|u|'].map((component, k) => [
    `${variant.slice(0, 3)} max ${component}`,
    {
      variant,
      kind: 'size',
      reconstructed: true,
      fitted: true,
      note: NOTES.displacement,
      read: (run) => 1000 * (run.maxComponents[k] ?? run.maxDisplacement),
    },
  ]);
}

/** @internal */
export const measures: Readonly<Record<string, Measure>> = {
  subdomains: dimension((_, { subdomains }) => subdomains),
  primal: dimension((_, { primal }) => primal),
  dual: dimension((run, { dual }) => dual + dualTerms(run)['clamped edge']),
  equalities: dimension((_, { equalities }) => equalities),
  pairs: dimension((run, { contact }) => contact / 3 + run.heldPairs),
  ...Object.fromEntries(RUNS.flatMap(table1Measures)),
  ...Object.fromEntries(RUNS.filter((variant) => !variant.endsWith('circles')).flatMap(table2Measures)),
};

/** Two runs give the same solution if they differ by less than this share, which is ten times their tolerance. */
const MAX_DISAGREEMENT = 1e-3;
/** Our reading of "markedly": by more than this factor. */
const MARKED_FACTOR = 2;

/** @internal */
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
