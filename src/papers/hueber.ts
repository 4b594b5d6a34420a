// S. Hüeber, G. Stadler and B. I. Wohlmuth, "A primal-dual active set algorithm for three-dimensional contact problems
// with Coulomb friction", SIAM J. Sci. Comput. 30 (2008). Each half is a study of its own.
export * as cube from './hueber-cube.js';
export * as twoBodies from './hueber-two-bodies.js';
