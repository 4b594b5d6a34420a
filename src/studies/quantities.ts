// The values of a sweep that are written as quantities, such as "70 GPa".
import { compileFormula } from '../model/formula.js';
import type { Model } from '../model/model.js';
import { unitSizesIn } from '../model/schema.js';
import type { Axis } from './grid.js';

/** A text that starts otherwise is a name, even if it is also that of a unit or a constant. */
const STARTS_WITH_NUMBER = /^[\s(+−-]*\.?\d/;

/** The labels of an axis as numbers in the model's units, if some are text and all are quantities. */
export async function convertedLabels({ labels }: Axis, model: Model): Promise<number[] | undefined> {
  if (labels.every((label) => typeof label === 'number')) return undefined;
  if (!labels.every((label) => STARTS_WITH_NUMBER.test(String(label)))) return undefined;
  const sizes = await unitSizesIn(model);
  const numbers: number[] = [];
  for (const label of labels) {
    const formula = await compileFormula(String(label), undefined, sizes).catch(() => undefined);
    if (!formula || formula.varies) return undefined;
    numbers.push(formula.evaluate([]));
  }
  return numbers;
}
