import { relativeDistance } from '../linalg/vector.js';
import type { AnyMethod, Iterate } from '../solvers/method.js';

/** A cycle shows as two returns to a point, so these are enough for periods of up to six steps. */
const KEPT_ITERATES = 12;
/** Iterates this near each other, relatively, are the same point but for rounding. */
const SAME_POINT = 1e-13;
/** A relative step shorter than this is convergence or a stall, and no part of a cycle. */
const REAL_STEP = 1e-6;
/** A method has stalled after this share of its limit of steps without a better iterate, and never before MIN_PATIENCE. */
const PATIENCE_SHARE = 1 / 20;
const MIN_PATIENCE = 25;

/** Notices when an iteration is getting nowhere. */
export class Watchdog {
  private recent: Float64Array[] = [];
  private best = Infinity;
  private stepsSinceBest = 0;

  /** `patience` is the number of steps that may pass without a better iterate. */
  constructor(
    private readonly patience: number,
    private readonly watchesCycles: boolean = true,
  ) {}

  static of(method: AnyMethod): Watchdog {
    const { maxIterations, breaksCycles } = method;
    return new Watchdog(Math.max(MIN_PATIENCE, PATIENCE_SHARE * maxIterations), !breaksCycles);
  }

  /** Replaces a least error that has proved too low. Otherwise real progress would not count until it got below that. */
  revise(error: number): void {
    this.best = error;
  }

  /** Takes each iterate with a measure of its error. */
  verdict({ lambda, trescaSolve }: Iterate, error: number): 'cycle' | 'stall' | undefined {
    const [last, ...earlier] = this.recent;
    this.recent = [lambda, ...this.recent.slice(0, KEPT_ITERATES - 1)];
    const hasMoved = last && relativeDistance(lambda, last) > REAL_STEP;
    const isSamePoint = (a: Float64Array, b?: Float64Array): boolean => !!b && relativeDistance(a, b) < SAME_POINT;
    // Each Tresca solve may begin with the same step, in which all nodes stick. That is a return only if the step before was too.
    const isReturn = (other: Float64Array, k: number): boolean =>
      isSamePoint(lambda, other) && (!trescaSolve || isSamePoint(last, earlier[k + 1]));
    // An inexact method may come back to a point once, and then leave it with a tighter inner precision.
    const returns = hasMoved ? earlier.filter(isReturn).length : 0;
    if (returns >= 2 && this.watchesCycles) return 'cycle';

    this.stepsSinceBest = error < this.best ? 0 : this.stepsSinceBest + 1;
    this.best = Math.min(this.best, error);
    return this.stepsSinceBest > this.patience ? 'stall' : undefined;
  }
}
