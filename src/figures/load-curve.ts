// Any quantity of a load history against any other, such as the hysteresis loop of a force and a displacement.
import type { Data } from 'plotly.js-dist';
import { unitNames, type UnitNames } from '../model/unit-names.js';
import { InputError, matchName, withPlace } from '../runtime/errors.js';
import { checkOptions } from '../runtime/options.js';
import { heldIncrements, incrementsOf, rowOf } from '../solve/increment-rows.js';
import type { Increment, Summary } from '../solve/solution.js';
import type { Figure } from './figure.js';
import { FIGURE_KINDS } from './options.js';
import { withStatus } from './status.js';
import { axis, label, layout, lineStyles, rounded, withUnit } from './theme.js';

/** A column of `incrementRows`, such as `'reactions.0.force.x'`, or a function of an increment. */
export type HistoryQuantity = string | ((increment: Increment) => number);

export interface LoadCurveOptions {
  readonly title?: string;
  /** Default `'t'`. */
  readonly x?: HistoryQuantity;
  readonly y: HistoryQuantity;
  /** Default: the names of the columns, with their units. */
  readonly xTitle?: string;
  readonly yTitle?: string;
}

/** Each curve gets about so many arrowheads, which show the way round a loop. */
const ARROWS = 12;

const UNIT_KINDS: readonly (readonly [RegExp, keyof UnitNames])[] = [
  [/force/i, 'force'],
  [/displacement/i, 'length'],
  [/pressure/i, 'stress'],
  [/energy|dissipation/i, 'energy'],
];

/** A component may be given by its index too, as it stands in the JSON result. */
function columnNamed(name: string, increment: Increment): string {
  const dotted = name.replaceAll(/\[(\d+)\]/g, '.$1');
  const lettered = dotted.replace(/(?<=(force|displacement)\.)[012]$/i, (k) => 'xyz'[Number(k)]);
  const row = rowOf(increment);
  return matchName(
    'quantity',
    lettered,
    Object.keys(row).filter((key) => typeof row[key] === 'number'),
  );
}

/** A named quantity starts at 0, in the state of rest. Nothing is known of a function's value there. */
function valuesOf(key: 'x' | 'y', quantity: HistoryQuantity, solution: Summary): (number | null)[] {
  const increments = heldIncrements(solution);
  if (typeof quantity === 'function') return [null, ...increments.map((increment) => rounded(quantity(increment), 7))];
  try {
    if (typeof quantity !== 'string') throw new InputError("Give a name such as 'contacts.0.force.x', or a function.");
    const column = columnNamed(quantity, incrementsOf(solution)[0]);
    const atRest = column === 't' ? Math.min(0, incrementsOf(solution)[0].t) : 0;
    return [atRest, ...increments.map((increment) => rounded(rowOf(increment)[column] as number, 7))];
  } catch (error) {
    throw withPlace(key, error);
  }
}

function axisTitle(quantity: HistoryQuantity, fallback: string, { units }: Summary): string {
  if (typeof quantity !== 'string') return fallback;
  const kind = UNIT_KINDS.find(([pattern]) => pattern.test(quantity))?.[1];
  return withUnit(label(quantity), units && kind && unitNames(units)[kind]);
}

/** One quantity against another over a load history, or over several that are given by name. Arrows show the way. */
export function loadCurve(solutions: Summary | Readonly<Record<string, Summary>>, options: LoadCurveOptions): Figure {
  const isNamed = typeof solutions?.status !== 'string' && Object.keys(solutions ?? {}).length > 0;
  const runs = Object.entries(isNamed ? (solutions as Record<string, Summary>) : { '': solutions as Summary });
  options = checkOptions('loadCurve', options, ['title', 'x', 'y', 'xTitle', 'yTitle'], FIGURE_KINDS);
  const { x = 't', y, title = 'Load history', xTitle, yTitle } = options;
  const styles = lineStyles(runs.map(([name]) => name));

  const data = runs.map(([name, solution], k) => {
    const times = [null, ...heldIncrements(solution).map(({ t }) => `t = ${rounded(t)}`)];
    const stride = Math.ceil(times.length / ARROWS);
    const size = times.map((_, place) => (place > 0 && place % stride === 0 ? 10 : 0));
    return {
      type: 'scatter',
      mode: 'lines+markers',
      name: label(solution.lastHeld === undefined ? name : `${name} (ends early)`),
      line: { ...styles[k], backoff: 0 }, // plotly would leave a gap before each arrowhead
      marker: { symbol: 'arrow', angleref: 'previous', size, opacity: 1, line: { width: 0 } },
      x: valuesOf('x', x, solution),
      y: valuesOf('y', y, solution),
      text: times,
    } as Data;
  });
  const [[, first]] = runs;
  const frame = layout(title, 380, {
    xaxis: axis(xTitle === undefined ? axisTitle(x, 'x', first) : label(xTitle)),
    yaxis: axis(yTitle === undefined ? axisTitle(y, 'y', first) : label(yTitle)),
    showlegend: isNamed,
  });
  return { data, layout: isNamed ? frame : withStatus(first, frame, 'history') };
}
