// How proximal-newton adapts σ, the stiffness of the spring that ties x to its anchor. A stiff spring makes Newton's
// method sure to converge, and the proximal loop slow. So σ rises after a failure, and falls after a quick success.
// The numbers were chosen by trial, on random models and on FCLIB's problems.

/** For plain Newton steps. It only keeps their systems regular where H is singular. */
export const MIN_SIGMA = 1e-13;
/** After plain steps have failed. H has a unit diagonal, so this is a hundredth of a node's own compliance. */
const FIRST_SIGMA = 1e-2;
/** The factor on σ after each further failure. */
const GROWTH = 5;
/** The divisor of σ after a success within so many steps. After a slower one σ stays. */
const RELIEFS = [
  { maxSteps: 2, divisor: 5 },
  { maxSteps: 5, divisor: 2 },
];

/** A step gains if it brings the residual below this share of the least so far. */
const GAIN = 0.9;
/** So many steps in a row without gain are a failure. Plain steps get more, as they often wander before the sets settle. */
const MAX_IDLE_STEPS = { plain: 8, proximal: 5 };
/** Newton's method is not converging as it should if one problem takes so many steps. */
const MAX_STEPS = 30;

/** Follows Newton's method on one proximal problem. */
export class NewtonProgress {
  private steps = 0;
  private idleSteps = 0;
  private leastResidual = Infinity;

  constructor(private readonly σ: number) {}

  record(residual: number): void {
    this.steps++;
    if (residual < GAIN * this.leastResidual) {
      this.leastResidual = residual;
      this.idleSteps = 0;
    } else {
      this.idleSteps++;
    }
  }

  hasStalled(): boolean {
    const maxIdleSteps = this.σ === MIN_SIGMA ? MAX_IDLE_STEPS.plain : MAX_IDLE_STEPS.proximal;
    return this.idleSteps >= maxIdleSteps || this.steps >= MAX_STEPS;
  }

  sigmaAfterSuccess(): number {
    const divisor = RELIEFS.find(({ maxSteps }) => this.steps <= maxSteps)?.divisor ?? 1;
    return Math.max(MIN_SIGMA, this.σ / divisor);
  }

  sigmaAfterFailure(): number {
    return Math.max(FIRST_SIGMA, GROWTH * this.σ);
  }
}
