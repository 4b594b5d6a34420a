// Hüeber, Stadler and Wohlmuth, sections 4 and 5: a cube, tilted onto a rigid plane and dragged along it.
/** @internal */
export { finding } from './hueber-finding.js';
export { benchmark, type BenchmarkOptions } from './hueber-cube/benchmark.js';
export { farStart, robinFactors } from './hueber-cube/far-start.js';
export { inexact, study } from './hueber-cube/study.js';
/** @internal */
export { claims } from './hueber-cube/claims.js';
/** @internal */
export { layouts, measures } from './hueber-cube/tables.js';

export const name: string = 'hueber';
/** @internal */
export const part: string = 'hueber-cube';
/** Multigrid runs on one thread, and a case takes up to 2 GiB. @internal */
export const casesAtOnce: number = 2;
