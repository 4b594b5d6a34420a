// Where the outputs on a page come from, in the words that the page says it.
import type { Size } from '../../notebook/size.js';

/** Stored with the notebook; the same, while the notebook is being run; or from a run at some size. */
export type Origin = 'stored' | 'pending' | Size;

const STORED = 'This page shows the outputs that were stored with the notebook, from an earlier run.';

export const ORIGIN_NOTES: Readonly<Record<Origin, string>> = {
  stored: STORED,
  pending: `${STORED} A new run was started. Reload the page when that has finished the notebook.`,
  small: 'This page shows the outputs of the run that wrote it.',
  full: 'This page shows the outputs of the run that wrote it, at full size. Cells that you run here take the small size.',
};
