// One page on a solution, a sweep or a tuning, which needs no other file and no network.
import { readFileSync } from 'node:fs';
import type { ColumnTable } from 'arquero';
import {
  contactMap,
  contactStress,
  contactZones,
  loadCurve,
  stressHistory,
  convergence,
  costPlot,
  deformed,
  drawing,
  type Figure,
  heatMap,
  lines,
} from '../figures/index.js';
import { type Row, withNumbersAlong } from '../figures/rows.js';
import { heldIncrements } from '../solve/increment-rows.js';
import type { Prepared } from '../solve/prepared.js';
import type { Solution } from '../solve/solution.js';
import { dependencyPath } from './files.js';
import type { Warning } from '../runtime/diagnostic.js';
import { escapeHtml } from '../runtime/html.js';
import { textOf } from '../runtime/warnings.js';
import { warningsOfRows } from '../studies/study-warnings.js';
import type { Tuning } from '../studies/tuning/tuning.js';
import { figureHtml, plainFigure } from '../views/figure.js';
import { plotElementScript } from '../views/plot-element.js';
import { summaryLines } from '../views/summary.js';
import { tableBundle } from '../views/table.js';
import { costBars, tuningLines } from '../views/tuning.js';

/** An axis is logarithmic if its values are positive and span at least this ratio. */
const MIN_LOG_RATIO = 100;
/** The page of a sweep has at most so many figures, so that a browser can still draw it. */
const MAX_MAPS = 40;
const STYLE = `body { font: 16px/1.5 system-ui, sans-serif; color: #1f2933; max-width: 52rem; margin: 2rem auto; padding: 0 1rem }
th { text-align: left; font-weight: 600; padding-right: 1.5rem; white-space: pre; vertical-align: top }
.grid { font-size: 0.8rem; white-space: nowrap } .grid th, .grid td { padding: 0 0.5rem }
.warning { border-left: 4px solid #e69f00; padding-left: 0.8rem } stickslip-plot { margin: 1.5rem 0 }`;

/** For each contact its forces, zones and stresses over t. They show the increments that held, even if a later one failed. */
function historyFigures(solution: Solution): Figure[] {
  if (!solution.increments || heldIncrements(solution).length === 0) return [];
  return solution.contacts.flatMap(({ nodes, force }, contact) => {
    if (nodes < 2) return [];
    const title = (what: string): string => `contacts[${contact}]: ${what}`;
    const forces = force.map((_, k) =>
      loadCurve(solution, {
        y: `contacts.${contact}.force.${'xyz'[k]}`,
        title: title(`force on the slave along ${'xyz'[k]}`),
      }),
    );
    return [
      ...forces,
      contactZones(solution, { contact, title: title('zones over t') }),
      stressHistory(solution, { contact }),
    ];
  });
}

/** The force of each support against its displacement, along each axis in which it moves. */
function supportLoops(solution: Solution): Figure[] {
  const increments = solution.increments ? heldIncrements(solution) : [];
  return solution.reactions.flatMap(({ body, on, force }, r) =>
    force.flatMap((_, k) => {
      const works = increments.some(({ reactions }) => reactions[r].force[k] * reactions[r].displacement[k] !== 0);
      if (!works) return [];
      const title = `The support of ${body} on ${[on].flat().join(', ')}: force against displacement`;
      return [
        loadCurve(solution, {
          x: `reactions.${r}.displacement.${'xyz'[k]}`,
          y: `reactions.${r}.force.${'xyz'[k]}`,
          title,
        }),
      ];
    }),
  );
}

/** Without convergence only the model and the history are drawn, so that the last iterate cannot pass for a solution. */
function figuresOf(prepared: Prepared, solution: Solution): Figure[] {
  const history = solution.history.length > 1 ? [convergence({ [solution.method]: solution })] : [];
  const overTime = [...supportLoops(solution), ...historyFigures(solution)];
  if (solution.status !== 'converged') return [drawing(prepared), ...overTime, ...history];
  const contacts = solution.contacts.flatMap(({ nodes }, contact) => {
    const titled = (title: string): { contact: number; title: string } => ({
      contact,
      title: `contacts[${contact}]: ${title}`,
    });
    if (nodes < 2) return [];
    if (prepared.problem.dimension === 2) return [contactStress(solution, titled('stresses'))];
    return (['pressure', 'friction', 'state'] as const).map((what) => contactMap(solution, what, titled(what)));
  });
  return [drawing(prepared), ...overTime, deformed(solution), ...contacts, ...history];
}

function pageOf(title: string, before: string, figures: readonly Figure[], after: string = ''): string {
  const plotly = `data:text/javascript;base64,${readFileSync(dependencyPath('plotly.js-dist')).toString('base64')}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeHtml(title)}</h1>
${before}
${figures.map(plainFigure).map(figureHtml).join('\n')}
${after}
<script>${plotElementScript(plotly)}</script>
</body>
</html>
`;
}

function warningHtml(warning: Warning): string {
  return `<p class="warning">${escapeHtml(textOf(warning))}</p>`;
}

function linesHtml(lines: readonly (readonly string[])[], warnings: readonly Warning[]): string {
  const rows = lines.map(([name, value]) => `<tr><th>${escapeHtml(name)}</th><td>${escapeHtml(value)}</td></tr>`);
  return [...warnings.map(warningHtml), '<table>', ...rows, '</table>'].join('\n');
}

export function tuningHtml(title: string, tuning: Tuning): string {
  const runs = `<pre>${escapeHtml(costBars(tuning))}</pre>`;
  return pageOf(title, linesHtml(tuningLines(tuning), tuning.diagnostics), [costPlot(tuning)], runs);
}

export function reportHtml(title: string, prepared: Prepared, solution: Solution): string {
  const numbers = [['bodies', solution.bodies.map(({ name }) => name).join(', ')], ...summaryLines(solution)];
  return pageOf(title, linesHtml(numbers, solution.diagnostics), figuresOf(prepared, solution));
}

/** Curves for one key, and a heat map for two. Further keys give one figure for each of their values. */
export function sweepHtml(title: string, table: ColumnTable, keys: readonly string[], z: string): string {
  const [x, y, ...others] = keys;
  const along = withNumbersAlong(x, table.objects() as Row[]).map((row) => row[x] as number);
  const spansDecades = along.every((value) => value > 0) && Math.max(...along) >= MIN_LOG_RATIO * Math.min(...along);
  const log = spansDecades ? 'x' : undefined;
  const parts = others.length > 0 ? table.groupby(others).partitions() : [table.indices()];
  const figures = parts.slice(0, MAX_MAPS).map((indices) => {
    const part = table.reify([...indices]);
    const title = [z, ...others.map((key) => `${key} ${String(part.get(key, 0))}`)].join(', ');
    return y ? heatMap(part, { x, y, z, title }) : lines(part, { x, y: z, log });
  });
  const warnings = warningsOfRows(table.objects(), keys).map(warningHtml);
  return pageOf(title, warnings.join('\n'), figures, tableBundle(table)['text/html'] as string);
}
