import type { Data, Layout } from 'plotly.js-dist';

/** A plotly figure as plain data. */
export interface Figure {
  readonly data: Data[];
  readonly layout: Partial<Layout>;
}
