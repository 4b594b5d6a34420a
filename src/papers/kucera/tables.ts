// How the numbers of Table 38.1 are read from our runs, and laid out.
import { type ColumnTable, from } from 'arquero';
import { runsOf } from '../evidence.js';
import type { Experiment, Layout, Measure, Place, Result } from '../paper.js';

/** n_A as the table seems to count it: one gradient per step and the inner products, but not the stopping test's. */
export function printedCost({ iterations, innerProducts }: Pick<Result, 'iterations' | 'innerProducts'>): number {
  return iterations + innerProducts;
}

const FITTED_NOTE = 'ρ, r_tol, c_fact, the tolerance and the hexahedra are fitted: the paper gives no settings.';
const NOTES = {
  IMSSN: FITTED_NOTE,
  SSN: `${FITTED_NOTE} Nor does it give its dual SSN. Leaving the active rows unscaled is our choice, and brings the cost to the published order in MPa.`,
};

const FITTED = { basis: (): 'fitted' => 'fitted', isTitledFitted: true };

export const measures: Readonly<Record<string, Measure>> = {
  n: { variant: 'IMSSN', kind: 'dimension', read: (run) => run.unknowns },
  m: { variant: 'IMSSN', kind: 'dimension', read: (run) => run.contactNodes },
  ...Object.fromEntries(
    Object.entries(NOTES).flatMap(([variant, note]): [string, Measure][] => [
      [`${variant} iter`, { ...FITTED, variant, kind: 'iterations', read: (run) => run.iterations, note }],
      [`${variant} n_A`, { ...FITTED, variant, kind: 'work', read: printedCost, note }],
    ]),
  ),
};

const counts = (variant: string): Place => ({
  group: variant,
  title: 'iter/$n_A$',
  quantities: [`${variant} iter`, `${variant} n_A`],
});

export const layouts: Readonly<Record<string, Layout>> = {
  'Table 38.1': {
    caption: 'Newton steps and products $n_A$, with symmetric and with unsymmetric inner systems.',
    sizeTitle: 'nodes k along an edge',
    lines: 'cases',
    columns: [{ title: '$n$/$m$', quantities: ['n', 'm'] }, counts('IMSSN'), counts('SSN')],
  },
};

export const storedHistories: readonly string[] = [];

export const finding: string =
  'The paper gives no settings, so that all our counts are fitted, and the large cost of SSN that we match comes and goes with the unit of stress.';

/** iter/n_A of each method on the first mesh of the table, with the stresses written in two units. */
export function unitTable(results: ColumnTable): ColumnTable {
  const runs = (results.objects() as Result[]).filter((run) => run.case === 'k = 16');
  const countsOf = (variant: string): string => {
    const [run] = runsOf(runs, variant);
    return `${run.iterations}/${printedCost(run)}`;
  };
  return from(
    ['IMSSN', 'SSN', 'SSN scaled'].map((method) => ({
      method,
      'as in the table': countsOf(method),
      'in GPa': countsOf(`${method} in GPa`),
    })),
  );
}

export const experiments: readonly Experiment[] = [
  {
    title: 'The unit of stress',
    text: 'The entries are iter/n_A at k = 16, with the fitted settings. The table has its stresses in MPa. Its SSN has ρ cancelled from the active rows, and "SSN scaled" keeps it.',
    table: unitTable,
  },
];
