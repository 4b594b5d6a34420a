// The two ways of running multigrid cycles on one linear system. Each improves u in place.
import { gmres } from '../../linalg/gmres.js';
import type { Multigrid } from '../../linalg/multigrid.js';
import { addInPlace, masked, norm, scale } from '../../linalg/vector.js';

export interface System {
  readonly multigrid: Multigrid;
  readonly rhs: Float64Array;
  /** 1 for each unknown that no condition holds. */
  readonly free: Uint8Array;
}

export interface Cycled {
  readonly cycles: number;
  /** rhs − K u, in all rows. */
  readonly defect: Float64Array;
}

/** The paper smooths three times before and after each coarse correction. */
const SMOOTHING_STEPS = 3;
/** An exact solve ends when a cycle changes u by less than this share, or gains nothing more. */
const EXACT = 1e-10;
/** Cycles that have not got there after so many converge too slowly to be worth more. */
const MAX_CYCLES = 200;

/** W(3,3) cycles, as in Hüeber, Stadler and Wohlmuth. */
export function plainCycles({ multigrid, rhs }: System, u: Float64Array, maxCycles: number): Cycled {
  let cycles = 0;
  let defect = multigrid.defect(u, rhs);
  let lastChange = Infinity;
  while (cycles < Math.min(maxCycles, MAX_CYCLES)) {
    const correction = multigrid.correction(defect, SMOOTHING_STEPS);
    addInPlace(u, 1, correction);
    defect = multigrid.defect(u, rhs);
    cycles++;

    const change = norm(correction);
    const gains = change > EXACT * norm(u) && change < lastChange;
    if (!gains) break;
    lastChange = change;
  }
  return { cycles, defect };
}

/** An adaptive solve cuts the defect by this factor. More is wasted, as the next step changes the conditions. */
const REDUCTION = 0.2;
/** GMRES keeps two vectors for each cycle, which this limits. */
const MAX_ADAPTIVE_CYCLES = 40;

/** GMRES on W(1,1) cycles, which costs less, and also copes with flat cells and with levels that we made by coarsening. */
export function adaptiveCycles({ multigrid, rhs, free }: System, u: Float64Array): Cycled {
  const zero = new Float64Array(u.length);
  const K = { size: u.length, apply: (x: Float64Array) => scale(-1, masked(multigrid.defect(x, zero), free)) };
  const { x, steps } = gmres(K, masked(multigrid.defect(u, rhs), free), {
    reduction: REDUCTION,
    maxSteps: MAX_ADAPTIVE_CYCLES,
    precondition: (defect) => multigrid.correction(defect, 1),
  });
  addInPlace(u, 1, x);
  return { cycles: steps, defect: multigrid.defect(u, rhs) };
}
