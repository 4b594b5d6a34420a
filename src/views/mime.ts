// The MIME types of the outputs of notebook cells.

/** One output in several forms, keyed by MIME type. A front end shows the richest form that it knows. */
export type Bundle = Readonly<Record<string, unknown>>;

export const FIGURE_MIME = 'application/vnd.plotly.v1+json';
export const SCORECARD_MIME = 'application/vnd.stickslip.scorecard+json';
/** Marks the outputs that show progress, which are never saved. */
export const PROGRESS_MIME = 'application/vnd.stickslip.progress+json';
export const EXPLORER_MIME = 'application/vnd.stickslip.explorer+json';
export const ALGORITHM_MIME = 'application/vnd.stickslip.algorithm+json';
