// Shows a model with sliders in a notebook.
import { convergence } from '../figures/lines.js';
import type { FigureOptions } from '../figures/theme.js';
import type { Model, SolverSettings } from '../model/model.js';
import { SETTING_NAMES } from '../model/settings.js';
import { ModelCache } from '../solve/model-cache.js';
import { InputError } from '../runtime/errors.js';
import { requireOptions } from '../runtime/options.js';
import { axesOf, type Grid, settingOf } from '../studies/grid.js';
import { expectedCodes } from './cell-warnings.js';
import { answerAt } from './explorer/answer.js';
import { withInlineMeshes } from './explorer/inline-meshes.js';
import { decode, encode } from './explorer/transport.js';
import { display } from './show.js';
import { explorerBundle } from '../views/explorer.js';

/** The settings are those of every solve. */
export type ExploreOptions = SolverSettings & Pick<FigureOptions, 'units'>;

/**
 * Shows a slider for each of `parameters`. Moving one solves the model again, in the reader's browser and without the
 * kernel. A function in the model may use its arguments and `Math`, and nothing else.
 */
export async function explore(model: Model, parameters: Grid, options: ExploreOptions = {}): Promise<void> {
  if ('forms' in Object(model)) throw new InputError('explore takes the model itself, not the result of prepare.');
  requireOptions(options, [...SETTING_NAMES, 'units']);
  const { units, ...settings } = options;
  const axes = axesOf(parameters);
  const methods = axes.flatMap(({ changes }) =>
    changes.flatMap((own) => Object.keys(own).flatMap((key) => (settingOf(key) === 'method' ? own[key] : []))),
  );
  if ([settings.method, model.solver?.method, ...methods].some((method) => typeof method === 'object')) {
    throw new InputError('A method of your own cannot run in the browser. Use sweep for it.');
  }
  const encoded = encode({ model: await withInlineMeshes(model), settings, axes, units, expected: expectedCodes() });

  // Solving once here finds bad input while the cell can report it, and gives a figure for viewers without scripts.
  const modelCache = new ModelCache();
  try {
    const first = await answerAt(
      modelCache,
      decode(encoded),
      axes.map(({ start }) => start),
    );
    const names = axes.map(({ name }) => name).join(', ');
    const title = `Where the sliders start. To move ${names}, open the workbook`;
    display(explorerBundle(encoded, convergence({ [first.verdict]: first }, { title })));
  } catch (error) {
    if ((error as Error).name !== 'ReferenceError') throw error;
    throw new InputError(
      `A function in the model uses a variable from outside it, which the browser lacks. Write a formula instead.`,
    );
  } finally {
    modelCache.release();
  }
}
