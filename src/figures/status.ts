// Marks the figures of a run that did not converge, so that they cannot be taken for a solution wherever they are pasted.
import type { Layout } from 'plotly.js-dist';
import type { Summary } from '../solve/solution.js';
import { COLOURS, rounded } from './theme.js';

/** The height of the line under the title, in pixels. */
const LINE = 20;

/** A text short enough for a phone. The solution's warnings say more. */
function statusText({ status, stoppedBy, increments, lastHeld }: Summary, shown: 'state' | 'history'): string {
  if (shown === 'history' && lastHeld !== undefined) {
    return `Ends early: t = ${rounded(increments?.at(-1)?.t ?? NaN)} failed`;
  }
  return status === 'no-equilibrium' ? 'Not a solution: no equilibrium' : `Not converged: ${stoppedBy}`;
}

/**
 * The layout of a solution's figure, with a line under the title unless the solution has converged.
 * `shown` says whether it draws the solution's last state, or the increments that held.
 */
export function withStatus(
  solution: Summary,
  layout: Partial<Layout>,
  shown: 'state' | 'history' = 'state',
): Partial<Layout> {
  if (solution.status === 'converged') return layout;
  const { title, margin, height = 0 } = layout;
  const subtitle = { text: statusText(solution, shown), font: { size: 13, color: COLOURS.contact, weight: 700 } };
  return {
    ...layout,
    // Plotly draws no subtitle under an empty title.
    title: { ...title, text: title?.text || ' ', subtitle },
    margin: { ...margin, t: (margin?.t ?? 0) + LINE },
    height: height + LINE,
  };
}
