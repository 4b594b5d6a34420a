// How much of its Newton step the semismooth* method takes. The paper takes all of it, and the damping is ours.

interface Trial {
  readonly residual: number;
  readonly ρ: number;
}

/** `along(t, ρ)` is the point after the share t of the Newton step, with its residual measured for that ρ. */
export type StepRule = <Point extends Trial>(
  from: Point,
  along: (t: number, ρ: number) => Point,
) => { readonly point: Point; readonly kind: string };

/** The whole Newton step, as printed. */
export const fullStep: StepRule = (from, along) => ({ point: along(1, from.ρ), kind: 'Newton' });

/** A step that must be shorter than these has met a kink of the residual, and would not get past it. */
const LENGTHS = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16];
/** Large enough to move a kink, and small enough that ρ stays near a good value. */
const RHO_DIVISOR = 4;

/**
 * Halves the step until the residual falls. If no length lowers it, the full step is taken to leave the kink, and ρ is
 * lowered, though not below `minRho`, so that the next steps do not come back to it.
 */
export function dampedStep(minRho: number): StepRule {
  return (from, along) => {
    for (const t of LENGTHS) {
      const point = along(t, from.ρ);
      if (point.residual < from.residual) return { point, kind: t === 1 ? 'Newton' : 'damped Newton' };
    }
    return { point: along(1, Math.max(from.ρ / RHO_DIVISOR, minRho)), kind: 'Newton' };
  };
}
