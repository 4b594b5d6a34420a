// Hüeber, Stadler and Wohlmuth, sections 6 and 7. The text gives too few dimensions and no mesh: both geometries are
// RECONSTRUCTED, and their numbers can be set beside the paper's but not judged against them.
/** @internal */
export { finding } from './hueber-finding.js';
export { ring, sphere, type SphereOptions } from './hueber-two-bodies/benchmark.js';
export { inexact, study } from './hueber-two-bodies/study.js';
/** @internal */
export { claims } from './hueber-two-bodies/claims.js';
/** @internal */
export { layouts, measures } from './hueber-two-bodies/tables.js';

export const name: string = 'hueber';
/** @internal */
export const part: string = 'hueber-two-bodies';
/** Multigrid runs on one thread, and a case takes up to 2 GiB. @internal */
export const casesAtOnce: number = 2;
