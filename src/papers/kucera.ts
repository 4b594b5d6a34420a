// R. Kučera, K. Motyčková, A. Markopoulos and J. Haslinger, "Symmetrized semi-smooth Newton method for solving 3D
// contact problems" (2017): two bricks, clamped at opposite ends. Lengths are in m and stresses in MPa.
export { benchmark, type BenchmarkOptions } from './kucera/benchmark.js';
export { study, variants } from './kucera/study.js';
export { printedCost, unitTable } from './kucera/tables.js';
export { type Decrease, measureDecrease } from './kucera/theorem.js';
/** @internal */
export { claims } from './kucera/claims.js';
/** @internal */
export { experiments, finding, layouts, measures, storedHistories } from './kucera/tables.js';

export const name: string = 'kucera';
