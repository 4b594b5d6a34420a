// Checks the options of figures, and fills in their units.
import { unitNames } from '../model/unit-names.js';
import type { Units } from '../model/units.js';
import { COUNT, FLAG, INDEX, NUMBER, type OptionKinds, POINT, TEXT } from '../runtime/option-kinds.js';
import { checkOptions } from '../runtime/options.js';
import type { FigureOptions } from './theme.js';

/** An option of one name is of one kind in every figure. */
export const FIGURE_KINDS: OptionKinds = {
  title: TEXT,
  xTitle: TEXT,
  yTitle: TEXT,
  contact: INDEX,
  magnification: NUMBER,
  cutAt: NUMBER,
  contactOnly: FLAG,
  unroll: FLAG,
  center: POINT,
  min: POINT,
  max: POINT,
  subdomainCells: COUNT,
};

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
  const usable = checkOptions(name, options, ['title', 'units', ...keys], FIGURE_KINDS);
  const units = checkOptions(`${name}: units`, usable.units, ['length', 'stress'], { length: TEXT, stress: TEXT });
  return withUnitsOf(drawn, { ...usable, units });
}
