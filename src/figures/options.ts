import { unitNames } from '../model/unit-names.js';
import type { Units } from '../model/units.js';
import { checkOptions } from '../runtime/options.js';
import type { FigureOptions } from './theme.js';

/** The options with the units of the solution or prepared model that is drawn, where they name none. */
export function withUnitsOf<Options extends FigureOptions>(
  drawn: { readonly units?: Units },
  options: Options,
): Options {
  const known = drawn?.units && unitNames(drawn.units);
  const { length = known?.length, stress = known?.stress } = options.units ?? {};
  return { ...options, units: { length, stress } };
}

/** Checks the options of the figure `name`, which has `keys` besides those of every figure, and fills in the units. */
export function figureOptions<Options extends FigureOptions>(
  name: string,
  drawn: { readonly units?: Units },
  options: Options,
  keys: readonly (keyof Options & string)[] = [],
): Options {
  checkOptions(name, options, ['title', 'units', ...keys]);
  checkOptions(`${name}: units`, options.units, ['length', 'stress']);
  return withUnitsOf(drawn, options);
}
