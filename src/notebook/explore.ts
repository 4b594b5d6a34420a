// Shows a model with sliders in a notebook.
import { convergence } from '../figures/lines.js';
import type { Row } from '../figures/rows.js';
import type { FigureOptions } from '../figures/theme.js';
import type { Model, SolverSettings } from '../model/model.js';
import { SETTING_NAMES } from '../model/settings.js';
import { ModelCache } from '../solve/model-cache.js';
import { InputError, matchName } from '../runtime/errors.js';
import { requireOptions } from '../runtime/options.js';
import { landmarkColumn } from '../studies/columns.js';
import { axesOf, type Grid, settingOf, type Variant } from '../studies/grid.js';
import { sweepBy } from '../studies/sweep.js';
import type { CostMeasure } from '../studies/tuning/cost.js';
import { COST_NAMES } from '../studies/tuning/tuning.js';
import { expectedCodes } from './cell-warnings.js';
import { answerAt } from './explorer/answer.js';
import { type CostMap, costMapAt } from './explorer/cost-map.js';
import { withInlineMeshes } from './explorer/inline-meshes.js';
import { decode, encode } from './explorer/transport.js';
import { display } from './show.js';
import { explorerBundle } from '../views/explorer.js';

/** The settings are those of every solve. */
export type ExploreOptions = SolverSettings &
  Pick<FigureOptions, 'units'> & {
    /** Shows this cost over the first two sliders, as a map on which a click runs that point. Default: no map. */
    readonly costMap?: CostMeasure;
  };

/** The cell solves every position of the sliders for the map, and the page holds them all. */
const MAX_MAP_CASES = 2000;

async function costMapOf({ model, settings }: Variant, parameters: Grid, given: CostMeasure): Promise<CostMap> {
  const measure = matchName('costMap', given, Object.keys(COST_NAMES)) as CostMeasure;
  const count = axesOf(parameters).reduce((product, { labels }) => product * labels.length, 1);
  if (count > MAX_MAP_CASES) {
    throw new InputError(`costMap: The sliders have ${count} positions, and a map takes at most ${MAX_MAP_CASES}.`);
  }
  const table = await sweepBy(model, parameters, settings, {});
  const ofSliders = Object.keys(parameters).flatMap((name) => [
    name,
    landmarkColumn(name, 'default'),
    landmarkColumn(name, 'limit'),
  ]);
  const columns = table.columnNames((name) => [...ofSliders, 'stoppedBy', measure].includes(name));
  return { measure, rows: table.select(columns).objects() as Row[] };
}

/**
 * Shows a slider for each of `parameters`. Moving one solves the model again, in the reader's browser and without the
 * kernel. A function in the model may use its arguments and `Math`, and nothing else.
 */
export async function explore(model: Model, parameters: Grid, options: ExploreOptions = {}): Promise<void> {
  if ('forms' in Object(model)) throw new InputError('explore takes the model itself, not the result of prepare.');
  requireOptions(options, [...SETTING_NAMES, 'units', 'costMap']);
  const { units, costMap: measure, ...settings } = options;
  const axes = axesOf(parameters);
  const methods = axes.flatMap(({ changes }) =>
    changes.flatMap((own) => Object.keys(own).flatMap((key) => (settingOf(key) === 'method' ? own[key] : []))),
  );
  if ([settings.method, model.solver?.method, ...methods].some((method) => typeof method === 'object')) {
    throw new InputError('A method of your own cannot run in the browser. Use sweep for it.');
  }
  const costMap = measure && (await costMapOf({ model, settings }, parameters, measure));
  const inlined = await withInlineMeshes(model);
  const encoded = encode({ model: inlined, settings, axes, units, costMap, expected: expectedCodes() });
  const starts = axes.map(({ start }) => start);

  // Solving once here finds bad input while the cell can report it, and gives a figure for viewers without scripts.
  const modelCache = new ModelCache();
  try {
    const first = await answerAt(modelCache, decode(encoded), starts);
    const names = axes.map(({ name }) => name).join(', ');
    const title = `Where the sliders start. To move ${names}, open the workbook`;
    const still = costMap
      ? costMapAt(costMap, axes, starts, title)
      : convergence({ [first.verdict]: first }, { title });
    display(explorerBundle(encoded, still));
  } catch (error) {
    if ((error as Error).name !== 'ReferenceError') throw error;
    throw new InputError(
      `A function in the model uses a variable from outside it, which the browser lacks. Write a formula instead.`,
    );
  } finally {
    modelCache.release();
  }
}
