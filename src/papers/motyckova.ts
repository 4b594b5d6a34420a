// K. Motyčková and R. Kučera, "Semi-smooth Newton method for solving 2D contact problems with Tresca and Coulomb
// friction": two steel beams, clamped on the left, one pressed onto the other.
export { benchmark, type BenchmarkOptions, inferred, type Tractions } from './motyckova/benchmark.js';
export { study, variants } from './motyckova/study.js';
export { cFactTable, printedCost } from './motyckova/tables.js';
/** @internal */
export { claims } from './motyckova/claims.js';
/** @internal */
export { experiments, finding, layouts, measures, storedHistories } from './motyckova/tables.js';

export const name: string = 'motyckova';
