// J. Haslinger, R. Kučera and T. Kozubek, "Convex programming with separable ellipsoidal constraints: application in
// contact problems with orthotropic friction" (2014): two cantilever beams. Lengths are in m and stresses in MPa.
// The materials, loads and supports are reconstructed: they are in a figure that we lack, and were fitted to Table 2.
export { benchmark, type BenchmarkOptions, frictions, milled } from './haslinger/benchmark.js';
export { settings, study } from './haslinger/study.js';
export { dualTerms } from './haslinger/tables.js';
/** @internal */
export { claims } from './haslinger/claims.js';
/** @internal */
export { casesAtOnce } from './haslinger/study.js';
/** @internal */
export { finding, layouts, measures } from './haslinger/tables.js';

export const name: string = 'haslinger';
