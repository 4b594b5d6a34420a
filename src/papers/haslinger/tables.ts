// How the numbers of Tables 1 and 2 are read from our runs, and laid out.
import type { Decomposition } from '../../formulations/feti/operator.js';
import type { Layout, Measure, Place, Result } from '../paper.js';
import { frictions } from './benchmark.js';
import { RUNS } from './study.js';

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
  const sets = { ...common, kind: 'set', column: `${variant} sets`, note: NOTES.sets } as const;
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
      kind: 'value',
      reconstructed: true,
      basis: () => 'fitted',
      isTitledFitted: true,
      note: NOTES.displacement,
      read: (run) => 1000 * (run.maxComponents[k] ?? run.maxDisplacement),
    },
  ]);
}

export const measures: Readonly<Record<string, Measure>> = {
  subdomains: dimension((_, { subdomains }) => subdomains),
  primal: dimension((_, { primal }) => primal),
  dual: dimension((run, { dual }) => dual + dualTerms(run)['clamped edge']),
  equalities: dimension((_, { equalities }) => equalities),
  pairs: dimension((run, { contact }) => contact / 3 + run.heldPairs),
  ...Object.fromEntries(RUNS.flatMap(table1Measures)),
  ...Object.fromEntries(RUNS.filter((variant) => !variant.endsWith('circles')).flatMap(table2Measures)),
};

const SIZE_TITLES = {
  subdomains: 'subdomains',
  primal: 'primal unknowns',
  dual: 'dual unknowns',
  equalities: 'equality constraints',
  pairs: 'contact pairs',
};
const RUN_TITLES = {
  open: 'active bounds',
  'at-bound': 'active friction constraints',
  outer: 'outer iterations',
  products: 'Hessian products',
};
const COMPONENTS = { u1: '$u_1$', u2: '$u_2$', u3: '$u_3$', '|u|': '‖$u$‖' };

function linesOf(variant: string): Place[] {
  return Object.entries(RUN_TITLES)
    .filter(([name]) => variant !== '(a)' || name !== 'at-bound')
    .map(([name, title]) => ({ group: variant, title, quantities: [`${variant} ${name}`] }));
}

export const layouts: Readonly<Record<string, Layout>> = {
  'Table 1': {
    caption: 'Total FETI with SMALSE-M and KPRGP, for the four kinds of friction.',
    sizeTitle: 'subdomains',
    lines: [
      ...Object.entries(SIZE_TITLES).map(([name, title]) => ({ title, quantities: [name] })),
      ...RUNS.flatMap(linesOf),
    ],
    columns: 'cases',
  },
  'Table 2': {
    caption: 'The largest displacements in mm, which we take on the first mesh.',
    sizeTitle: 'subdomains',
    lines: Object.keys(frictions).map((letter) => ({
      title: `case (${letter})`,
      case: '4 subdomains',
      prefix: `(${letter}) max `,
    })),
    columns: Object.entries(COMPONENTS).map(([name, symbol]) => ({ title: `max ${symbol}`, quantities: [name] })),
  },
};

export const finding: string =
  'The beams stand in a figure that we lack and were fitted to Table 2, so that only the sizes can be judged, and those are all equal.';
