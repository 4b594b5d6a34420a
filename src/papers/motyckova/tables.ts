// How the numbers of Tables 1 and 2 are read from our runs, and laid out.
import { type ColumnTable, from } from 'arquero';
import { type Experiment, type Layout, type Measure, type Place, type Result, sizeOf } from '../paper.js';
import { publishedNumbers } from '../published.js';
import { C_FACTS, withCFact } from './study.js';

/**
 * n_K as the tables seem to count it. For MPRGP that is every product. For SNM1 to SNM3 it is the CG steps, one gradient
 * for each Newton step, and one product for b. SNM4 comes nearest to Table 2 with its CG steps alone.
 */
export function printedCost({ variant, products, innerProducts, iterations }: Result): number {
  if (variant.startsWith('MPRGP')) return products;
  return variant.startsWith('SNM4') ? innerProducts : innerProducts + iterations + 1;
}

/** The first eight rows picked the problem. The first five of them picked r_tol, c_fact, CG's norm and the count. */
const LAST_FITTED_MESH = 255;
const LAST_MESH_FOR_C_FACT = 210;

const inTable1: Measure['basis'] = (label) => (sizeOf(label) <= LAST_FITTED_MESH ? 'fitted' : 'inferred');

const PROBLEM_NOTE = `Plane strain and the loads are inferred from the rows up to m = ${LAST_FITTED_MESH}.`;
const EARLY_STOP = `${PROBLEM_NOTE} So are r_tol and c_fact. The rule fires as soon as CG takes no step, which a small difference can bring on or put off.`;
const NOTES = {
  MPRGP: `${PROBLEM_NOTE} The paper gives neither Γ nor the stopping rule of its MPRGP.`,
  SNM1: `${PROBLEM_NOTE} The number of CG steps to 1e-12 depends on rounding.`,
  SNM2: EARLY_STOP,
  SNM3: EARLY_STOP,
  SNM4: 'The method is only sketched. This reading, its ρ = 5/σ_max and its count of CG steps alone are fitted to all rows.',
};

export const measures: Readonly<Record<string, Measure>> = {
  n: { variant: 'MPRGP', kind: 'dimension', read: (run) => run.freeUnknowns },
  m: { variant: 'MPRGP', kind: 'dimension', read: (run) => run.contactNodes },
  ...Object.fromEntries(
    Object.entries(NOTES).flatMap(([variant, note]): [string, Measure][] => {
      const basis = variant === 'SNM4' ? (): 'fitted' => 'fitted' : inTable1;
      const common = { variant, basis, isTitledFitted: true, note };
      return [
        [`${variant} n_K`, { ...common, kind: 'work', read: printedCost }],
        [`${variant} k_max`, { ...common, kind: 'iterations', read: (run) => run.iterations }],
      ];
    }),
  ),
};

const sizes: Place = { title: '$n$/$m$', quantities: ['n', 'm'] };
const newton = (variant: string): Place => ({
  group: variant,
  title: '$n_K$/$k_{max}$',
  quantities: [`${variant} n_K`, `${variant} k_max`],
});
const byMesh = { sizeTitle: 'contact nodes m', lines: 'cases' } as const;

export const layouts: Readonly<Record<string, Layout>> = {
  'Table 1': {
    ...byMesh,
    caption: 'Products $n_K$ and Newton steps $k_{max}$, without the globalisation.',
    columns: [
      sizes,
      { group: 'MPRGP', title: '$n_K$', quantities: ['MPRGP n_K'] },
      ...['SNM1', 'SNM2', 'SNM3'].map(newton),
    ],
  },
  'Table 2': {
    ...byMesh,
    caption: 'The globalised method, in two readings. The scorecard holds the first.',
    columns: [
      { ...newton('SNM4'), group: 'SNM4 with a gradient step' },
      { ...newton('SNM4'), group: 'SNM4, $ρ$ only picks the sets', variant: 'SNM4 sets only' },
    ],
  },
};

export const storedHistories: readonly string[] = ['SNM1', 'exact, ρ σ = 1'];

export const finding: string =
  'Table 1 belongs to another problem than the printed one, which we inferred from its first eight rows and which predicts the other thirteen, while Table 2 does not reproduce.';

/** For each c_fact, how many of the pairs n_K/k_max of SNM2 and SNM3 equal the published ones. It takes `withStored` results. */
export function cFactTable(results: ColumnTable): ColumnTable {
  const runs = results.objects() as Result[];
  const table = publishedNumbers('motyckova');
  const printed = (label: string, quantity: string): number | undefined =>
    table.find((number) => number.case === label && number.quantity === quantity)?.published;

  function exactPairs(cFact: number, isCounted: (m: number) => boolean): string {
    const hits = ['SNM2', 'SNM3'].flatMap((column) =>
      runs
        .filter((run) => run.variant === withCFact(column, cFact) && isCounted(sizeOf(run.case)))
        .map(
          (run) =>
            printedCost(run) === printed(run.case, `${column} n_K`) &&
            run.iterations === printed(run.case, `${column} k_max`),
        ),
    );
    return `${hits.filter(Boolean).length} of ${hits.length}`;
  }
  return from(
    C_FACTS.map((cFact) => ({
      c_fact: cFact,
      'first five rows': exactPairs(cFact, (m) => m <= LAST_MESH_FOR_C_FACT),
      'last thirteen rows': exactPairs(cFact, (m) => m > LAST_FITTED_MESH),
      'all rows': exactPairs(cFact, () => true),
    })),
  );
}

export const experiments: readonly Experiment[] = [
  {
    title: 'How much hangs on c_fact',
    text: 'The entries count the pairs n_K/k_max of SNM2 and SNM3 that equal the published ones.',
    table: cFactTable,
  },
];
