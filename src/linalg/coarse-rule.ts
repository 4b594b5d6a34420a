// A choice of the multigrid that methods pass on. It stands apart, so that their types do not reach the kernels'.

/**
 * How the coarse levels keep their corrections off the held unknowns of the finest.
 *   truncate   The held unknowns are cut out of the prolongation, and no coarse unknown is held.
 *   hold       Nothing is cut. A coarse unknown is held at 0 if it prolongs to a held one. That corrects less.
 */
export type CoarseRule = 'truncate' | 'hold';
