const ENDINGS = {
  certificate: 'converged',
  'paper rule': "stopped by its paper's rule",
  'iteration limit': 'reached its limit',
  cycle: 'fell into a cycle',
  stall: 'stopped improving',
  rounding: 'met the limit of rounding',
  divergence: 'diverged',
  'singular system': 'met a singular system',
  'no equilibrium': 'found no equilibrium',
};

/** Why a run stopped. */
export type Ending = keyof typeof ENDINGS;

export function describeEnding(method: string, ending: Ending, steps: number): string {
  return `${method} ${ENDINGS[ending]} at step ${steps}`;
}
