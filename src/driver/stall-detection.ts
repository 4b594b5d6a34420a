import { relativeDistance } from '../linalg/vector.js';
import type { AnyMethod } from '../solvers/method.js';

const LONGEST_CYCLE = 12;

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

  static of({ maxIterations, breaksCycles }: AnyMethod): Watchdog {
    return new Watchdog(Math.max(25, maxIterations / 20), !breaksCycles);
  }

  /** Takes each iterate with a measure of its error. */
  verdict(lambda: Float64Array, error: number): 'cycle' | 'stall' | undefined {
    const [last, ...earlier] = this.recent;
    this.recent = [lambda, ...this.recent.slice(0, LONGEST_CYCLE - 1)];
    const hasMoved = last && relativeDistance(lambda, last) > 1e-6;
    // An inexact method may come back to a point once, and then leave it with a tighter inner precision.
    const returns = hasMoved ? earlier.filter((other) => relativeDistance(lambda, other) < 1e-13).length : 0;
    if (returns >= 2 && this.watchesCycles) return 'cycle';

    this.stepsSinceBest = error < this.best ? 0 : this.stepsSinceBest + 1;
    this.best = Math.min(this.best, error);
    return this.stepsSinceBest > this.patience ? 'stall' : undefined;
  }
}
