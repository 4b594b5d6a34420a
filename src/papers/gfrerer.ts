// H. Gfrerer, J. V. Outrata and J. Valdman, "On the solution of contact problems with Tresca friction by the
// semismooth* Newton method": a prism, clamped at one end and pressed onto a rigid plane.
export { benchmark, type BenchmarkOptions } from './gfrerer/benchmark.js';
export { study, variants } from './gfrerer/study.js';
/** @internal */
export { claims } from './gfrerer/claims.js';
/** @internal */
export { finding, layouts, measures } from './gfrerer/tables.js';

export const name: string = 'gfrerer';
