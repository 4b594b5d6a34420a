// The figure of performance profiles, which compares solvers over a set of problems.
import type { Table } from 'arquero';
import type { Data } from 'plotly.js-dist';
import { performanceRatios } from '../studies/profiles.js';
import type { Figure } from './figure.js';
import { logAxis } from './lines.js';
import { checkTableFigure, hasFailed, tableRows } from './rows.js';
import { axis, label, layout, lineStyles, rounded } from './theme.js';

export interface ProfilesOptions {
  readonly title?: string;
  /** The columns that name a run's problem and its solver, and the one with its cost. */
  readonly problem: string;
  readonly solver: string;
  readonly cost: string;
}

/** Profiles often run along each other, and a solid line would hide the one below it. */
const DASHES = ['solid', 'dash', 'dot'];

/** Dolan and Moré's performance profiles: the share of the problems that each solver solves within τ times the least cost. */
export function profiles(table: Table, options: ProfilesOptions): Figure {
  options = checkTableFigure('profiles', table, options, ['problem', 'solver', 'cost', 'title']);
  const { problem, solver, cost, title } = options;
  const runs = tableRows(table, { problem, solver, cost }).map((row) => ({
    problem: String(row[problem]),
    solver: String(row[solver]),
    cost: hasFailed(row) ? Infinity : Number(row[cost]),
  }));
  const ratios = performanceRatios(runs);
  const end = 1.5 * Math.max(1, ...[...ratios.values()].flat().filter(Number.isFinite));
  const styles = lineStyles([...ratios.keys()]);
  const data = [...ratios].map(([name, own], k) => {
    const x = [1, ...own.filter(Number.isFinite), end];
    const y = x.map((τ) => rounded(own.filter((ratio) => ratio <= τ).length / own.length));
    return {
      type: 'scatter',
      mode: 'lines',
      name: label(name),
      x: x.map((τ) => rounded(τ)),
      y,
      line: { ...styles[k], shape: 'hv', dash: DASHES[k % DASHES.length] },
    };
  });
  return {
    data: data as Data[],
    layout: layout(title ?? `Performance profiles of ${cost}`, 440, {
      xaxis: axis('τ, the cost over the least of any solver', logAxis([1, end])),
      yaxis: axis('share of the problems solved within τ', { range: [-0.02, 1.02] }),
      showlegend: true,
    }),
  };
}
