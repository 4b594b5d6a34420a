// When an inner solve of SMALSE-M ends. The two limits are ours: under Coulomb's law the slip bounds change after each
// inner solve, and more work on the old ones would be wasted.
import type { Iterate, StepCounts } from '../method.js';

/** An inner solve ends once its reduced gradient has fallen to this share of the first. */
const MAX_GAIN = 1e-3;
const MAX_STEPS = 500;

/** Runs KPRGP for one step at least, and then until its reduced gradient is below `precisionAt(λ)`. */
export function innerSolve(steps: Generator<Iterate, void>, precisionAt: (λ: Float64Array) => number): Iterate {
  const innerSteps: StepCounts = {};
  const first = steps.next().value as Iterate;
  let last = first;
  let count = 0;
  for (const step of steps) {
    last = step;
    count++;
    innerSteps[step.kind] = (innerSteps[step.kind] ?? 0) + 1;
    const isPrecise = step.residual <= Math.max(precisionAt(step.lambda), MAX_GAIN * first.residual);
    if (isPrecise || count === MAX_STEPS) break;
  }
  return { ...last, innerSteps };
}
