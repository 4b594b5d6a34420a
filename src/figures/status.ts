// Marks the figures of a run that did not converge, so that they cannot be taken for a solution wherever they are pasted.
import type { Layout } from 'plotly.js-dist';
import type { Solution } from '../solve/solution.js';
import { COLOURS } from './theme.js';

/** The height of the line under the title, in pixels. */
const LINE = 20;

/** A text short enough for a phone. The solution's warnings say more. */
function statusText({ status, stoppedBy }: Solution): string {
  return status === 'no-equilibrium' ? 'Not a solution: no equilibrium' : `Not converged: ${stoppedBy}`;
}

/** The layout of a solution's figure, with a line under the title unless the solution has converged. */
export function withStatus(solution: Solution, layout: Partial<Layout>): Partial<Layout> {
  if (solution.status === 'converged') return layout;
  const { title, margin, height = 0 } = layout;
  const subtitle = { text: statusText(solution), font: { size: 13, color: COLOURS.contact, weight: 700 } };
  return {
    ...layout,
    // Plotly draws no subtitle under an empty title.
    title: { ...title, text: title?.text || ' ', subtitle },
    margin: { ...margin, t: (margin?.t ?? 0) + LINE },
    height: height + LINE,
  };
}
