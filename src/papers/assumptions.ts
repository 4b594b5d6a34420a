// A paper's study under assumptions that the reader has changed, or with variants of the reader's own.
import type { SolverSettings } from '../model/model.js';
import { SETTING_NAMES } from '../model/settings.js';
import { at, findName, InputError, matchName } from '../runtime/errors.js';
import { checkOptions, chosenWord } from '../runtime/options.js';
import { isPlain, isSame } from '../runtime/plain-data.js';
import { settingsOf } from '../solve/solve-prepared.js';
import type { AnyMethod } from '../solvers/method.js';
import type { Case } from '../studies/case.js';
import type { Size } from './paper.js';

export interface VariantSettings extends SolverSettings {
  /** For a new variant: the paper's variant whose problem it solves, and in whose table it stands. */
  readonly beside?: string;
}

/** What a reader may change in a paper's study. The runs that it affects get the label `changed`, which says what. */
export interface Assumptions<Options> {
  /** The options of the paper's benchmark, but for those that its tables vary. */
  readonly benchmark?: Options;
  /** Each replaces that setting in the columns that have it. One that no column has goes to all of them. */
  readonly settings?: SolverSettings;
  /**
   * Settings, or a method of your own. Under the name of one of the paper's variants they change that variant.
   * Under a new name they add a column, which shows the steps and all products.
   */
  readonly variants?: Readonly<Record<string, VariantSettings | AnyMethod>>;
  /** The cases to run, such as `['m = 150']`, in place of those of the size. */
  readonly rows?: readonly string[];
}

/** How a paper makes its cases. */
export interface Design<Options> {
  /** The study's name in messages. */
  readonly name: string;
  /** Every option that the reader may change, with the value that we assume. */
  readonly assumed: Record<keyof Options, unknown> & Options;
  cases(isFull: boolean, options: Options): Case[];
  /** The variants that stand in its tables. The others serve its claims. */
  readonly columns: readonly string[];
  /** The default of `beside`. */
  readonly beside: string;
}

const variantOf = ({ labels }: Case): string => String(labels.variant);

function isMethod(value: unknown): value is AnyMethod {
  return typeof (value as Partial<AnyMethod> | null)?.iterate === 'function';
}

function inWords(value: unknown): string {
  if (isMethod(value)) return `your own ${value.name}`;
  if (value === undefined) return 'none';
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  return typeof value === 'function' || (typeof value === 'object' && 'lambda' in Object(value))
    ? 'your own'
    : JSON.stringify(value);
}

/** "key: value" for each entry that differs from what it replaces. */
function differences(given: object, before: object): string[] {
  return Object.entries(given)
    .filter(([key, value]) => !isSame(value, (before as Record<string, unknown>)[key]))
    .map(([key, value]) => `${key}: ${inWords(value)}`);
}

function requireObject<Value>(value: Value, what: string): Value {
  if (!isPlain(value)) throw new InputError(`Give ${what}.`);
  return value;
}

/** The settings under their proper names, so that each replaces the paper's however it was spelt. */
function respelt(settings: object, known: readonly string[]): VariantSettings {
  return Object.fromEntries(Object.entries(settings).map(([key, value]) => [matchName('setting', key, known), value]));
}

function settingsOfVariant(given: VariantSettings | AnyMethod): VariantSettings {
  if (isMethod(given)) return { method: given };
  return respelt(requireObject(given, 'its settings as an object, or a method'), [...SETTING_NAMES, 'beside']);
}

/** Those of the common `settings` that go to one of the tables' cases. */
function shareOf(settings: SolverSettings, each: Case, columns: readonly Case[]): SolverSettings {
  if (!columns.includes(each)) return {};
  const has = (other: Case, key: string): boolean => other.settings?.[key as keyof SolverSettings] !== undefined;
  const applies = (key: string): boolean => has(each, key) || !columns.some((other) => has(other, key));
  return Object.fromEntries(Object.entries(settings).filter(([key]) => applies(key)));
}

function withRows(cases: Case[], rows: readonly string[]): Case[] {
  const known = [...new Set(cases.map(({ labels }) => String(labels.case)))];
  const wanted = [rows].flat().map((row) => matchName('row', row, known));
  if (wanted.length === 0) throw new InputError('rows: Give at least one, or leave the key out.');
  return cases.filter(({ labels }) => wanted.includes(String(labels.case)));
}

export function studyOf<Options extends object>(
  design: Design<Options>,
  size: Size,
  given?: Assumptions<Options>,
): Case[] {
  const { name, assumed } = design;
  const assumptions = checkOptions(name, given, ['benchmark', 'settings', 'variants', 'rows']);
  const { rows, variants = {} } = assumptions;
  const isFull = chosenWord('study', 'size', size, ['small', 'full']) === 'full';
  const keys = Object.keys(assumed) as (keyof Options & string)[];
  const options = checkOptions(`${name}: benchmark`, assumptions.benchmark, keys);
  const settings = at('settings', () =>
    respelt(requireObject(assumptions.settings ?? {}, 'them as an object'), SETTING_NAMES),
  );
  at('variants', () => requireObject(variants, 'each one under its name'));

  const all = design.cases(isFull || rows !== undefined, { ...assumed, ...options });
  const columns = all.filter((each) => design.columns.includes(variantOf(each)));
  const known = [...new Set(all.map(variantOf))];
  const named = new Map(
    Object.entries(variants).map(([key, value]) => [
      findName(key, known) ?? key,
      at(`variants.${key}`, () => settingsOfVariant(value)),
    ]),
  );
  const added = [...named]
    .filter(([variant]) => !known.includes(variant))
    .map(([variant, { beside = design.beside, ...own }]) => ({
      variant,
      beside: at(`variants.${variant}.beside`, () => matchName('variant', beside, design.columns)),
      own,
    }));

  const label = (changes: readonly string[]): object => (changes.length > 0 ? { changed: changes.join('; ') } : {});
  const inModel = differences(options, assumed);
  return (rows === undefined ? all : withRows(all, rows)).flatMap((each) => {
    const replaced = { ...shareOf(settings, each, columns), ...named.get(variantOf(each)) };
    const inSettings = differences(replaced, each.settings ?? {});
    const changed: Case = {
      ...each,
      labels: { ...each.labels, ...label([...inModel, ...inSettings]) },
      // A setting that is given as undefined is taken away.
      settings: { ...settingsOf(each.settings ?? {}, replaced), ...replaced },
    };
    // A reader's variant follows its neighbour, so that the two share a factor.
    const neighbours = added
      .filter(({ beside }) => beside === variantOf(each))
      .map(({ variant, beside, own }) => ({
        ...each,
        labels: { ...each.labels, variant, beside, ...label(inModel) },
        settings: own,
      }));
    return [changed, ...neighbours];
  });
}
