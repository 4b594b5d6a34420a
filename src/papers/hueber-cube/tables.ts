// How the numbers of Tables 4.1 to 5.1 are read from our runs, and laid out.
import { range } from '../../linalg/vector.js';
import { settlingStep } from '../evidence.js';
import { type Layout, type Measure, type Place, type Result, sizeOf } from '../paper.js';
import { C_TAUS } from './study.js';

/** The coarse rule was picked on the inexact strategy with c_τ = 100, up to this level. */
const LAST_FITTED_LEVEL = 3;

const MULTIGRID_NOTE =
  'The rule on the coarse levels is inferred from the inexact strategy with c_τ = 100 on levels 1 to 3. The order in which the smoother visits the nodes is not given, and moves a count by up to 5.';

function basisOf(variant: string): Measure['basis'] {
  return (label) => {
    const level = sizeOf(label);
    if (level === 0) return undefined; // it is solved without multigrid
    return variant === 'c_τ = 100' && level <= LAST_FITTED_LEVEL ? 'fitted' : 'inferred';
  };
}

/** A table's two counts for one variant: the step at which the sets settle, and the cycles or steps in all. */
function settledAndTotal(variant: string, label: string, [settled, total]: string[]): [string, Measure][] {
  const common = { variant, basis: basisOf(variant), note: MULTIGRID_NOTE };
  const read = total === 'MG' ? (run: Result): number => run.innerProducts : (run: Result): number => run.iterations;
  return [
    [`${label} ${settled}`, { ...common, kind: 'iterations', read: settlingStep }],
    [`${label} ${total}`, { ...common, kind: variant === 'exact' ? 'work' : 'iterations', read }],
  ];
}

/** The steps that Table 4.1 lists. */
const LISTED_STEPS = range(8).map((k) => k + 2);

export const measures: Readonly<Record<string, Measure>> = Object.fromEntries<Measure>([
  ['DOF', { variant: 'exact', kind: 'dimension', read: (run) => run.meshNodes }],
  // The length of a row of Table 4.1, which like its entries is either equal or not.
  ['last k', { variant: 'exact to 1e-9', kind: 'set', read: (run) => run.iterations, column: 'last k' }],
  ...LISTED_STEPS.flatMap((k) =>
    Object.entries({ A_n: 'closed', A_τ: 'slipping' } as const).map(([set, key]): [string, Measure] => [
      `k = ${k} ${set}`,
      {
        variant: 'exact to 1e-9',
        kind: 'set',
        read: ({ history }) => history.at(k)?.[key] ?? NaN,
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

const SYMBOLS: Readonly<Record<string, string>> = { K_l: '$K_l$', M_l: '$M_l$', k_max: '$k_{max}$' };

/** The two columns of one run. */
function pair(group: string, label: string, names: readonly string[]): Place[] {
  return names.map((name) => ({ group, title: SYMBOLS[name] ?? name, quantities: [`${label} ${name}`] }));
}

const nodes: Place = { title: 'DOF', quantities: ['DOF'] };
const byLevel = { sizeTitle: 'level', lines: 'cases' } as const;

export const layouts: Readonly<Record<string, Layout>> = {
  'Table 4.1': {
    ...byLevel,
    caption: 'The nodes that touch and that slip, |$A_n$|/|$A_τ$|, at step $k$ of the exact strategy.',
    columns: [
      ...LISTED_STEPS.map((k) => ({ title: `$k$ = ${k}`, quantities: [`k = ${k} A_n`, `k = ${k} A_τ`] })),
      { title: 'last $k$', quantities: ['last k'] },
    ],
  },
  'Table 4.2': {
    ...byLevel,
    caption: 'The step $K_l$ or $M_l$ that finds the final sets, and the multigrid cycles MG in all.',
    columns: [
      nodes,
      ...pair('exact', 'exact', ['K_l', 'MG']),
      ...pair('inexact', 'inexact', ['M_l', 'MG']),
      ...pair('nested', 'nested', ['M_l', 'MG']),
    ],
  },
  'Table 4.3': {
    ...byLevel,
    caption: 'The inexact strategy for several $c_τ$.',
    columns: C_TAUS.flatMap((cTau) => pair(`$c_τ$ = ${cTau}`, `c_τ = ${cTau}`, ['M_l', 'MG'])),
  },
  'Table 5.1': {
    ...byLevel,
    caption: 'Coulomb friction: the step $K_l$ that finds the final sets, and the steps $k_{max}$ in all.',
    columns: [
      nodes,
      ...pair('from zero', 'from zero', ['K_l', 'k_max']),
      ...pair('nested', 'nested', ['K_l', 'k_max']),
    ],
  },
};
