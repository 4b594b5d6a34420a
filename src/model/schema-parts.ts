// The building blocks of the schema, with messages that say what to write instead.
import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';
import type { Numbers } from '../linalg/vector.js';
import { placeOf } from '../mesh/mesh.js';
import { InputError, plainName, unknownName } from '../runtime/errors.js';
import { describeValue } from '../runtime/text.js';
import { compileFormula, type Formula, type Kind, STATIC_TIME } from './formula.js';
import { Reading } from './reading.js';

/** A field, ready to evaluate. It throws where its value is not allowed. */
export interface Sampler {
  (point: Numbers, t?: number): number;
  /** Whether it may change with t. A function always may. */
  readonly readsTime?: boolean;
  /** As the model has it. Fields that were given alike are the same. */
  readonly given?: unknown;
}

export interface Range {
  readonly test: (value: number) => boolean;
  readonly words: string;
}

const FINITE: Range = { test: () => true, words: 'finite' };
export const POSITIVE: Range = { test: (value) => value > 0, words: 'positive and finite' };
export const NOT_NEGATIVE: Range = { test: (value) => value >= 0, words: 'finite and not negative' };

const EXPECTED: Readonly<Record<string, string>> = {
  array: 'a list',
  object: 'an object',
  record: 'an object',
  int: 'a whole number',
  boolean: 'true or false',
};

function complaint(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type') {
    const expected = EXPECTED[issue.expected] ?? `a ${issue.expected}`;
    return issue.input === undefined
      ? `This is missing. Give ${expected}.`
      : `Give ${expected}, not ${describeValue(issue.input)}.`;
  }
  if (issue.code === 'invalid_value') {
    return `${issue.input === undefined ? 'This is missing' : `No ${describeValue(issue.input)} here`}. Choose from: ${issue.values.join(', ')}.`;
  }
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return undefined;
  const [side, strictly] = issue.code === 'too_small' ? ['at least', 'above'] : ['at most', 'below'];
  const limit = String(issue.code === 'too_small' ? issue.minimum : issue.maximum);
  if (issue.origin === 'array' || issue.origin === 'string') return `Its length must be ${side} ${limit}.`;
  return `It is ${describeValue(issue.input)}, and must be ${issue.inclusive ? side : strictly} ${limit}.`;
}

/** Checks a value, and names the place of its first fault. A misspelt key comes before the missing one it causes. */
export async function check<Output>(schema: z.ZodType<Output>, value: unknown): Promise<Output> {
  const result = await schema.safeParseAsync(value, { error: complaint });
  if (result.success) return result.data;
  const { issues } = result.error;
  const { path, message } = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  throw new InputError(path.length > 0 ? `${toDotPath(path)}: ${message}` : message);
}

/** An object with these keys and no others, in any letter case. */
export function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const respell = (key: string): string => keys.find((known) => known.toLowerCase() === key.toLowerCase()) ?? key;
  // Besides $schema, the keys that start with $ are for the package's own use.
  const offered = keys.filter((key) => key === '$schema' || !key.startsWith('$'));
  const error: z.core.$ZodErrorMap = (issue) =>
    issue.code === 'unrecognized_keys' ? unknownName('key', issue.keys[0], offered).message : undefined;
  function respelt(value: unknown): unknown {
    if (describeValue(value) !== 'an object') return value;
    const entries = new Map<string, unknown>();
    for (const [given, entry] of Object.entries(value as object)) {
      const key = respell(given);
      if (entries.has(key)) {
        Reading.current.note(value, `The key "${key}" stands twice, and only "${given}" counts. Remove one.`);
      }
      entries.set(key, entry);
    }
    return Object.fromEntries(entries);
  }
  return z.preprocess(respelt, z.strictObject(shape, { error }));
}

/** One of these words, in any letter case. */
export function word<const Word extends string>(...words: readonly [Word, ...Word[]]): z.ZodType<Word> {
  return z.preprocess((value) => (typeof value === 'string' ? value.toLowerCase() : value), z.enum(words));
}

/** The arguments of `refine` that ask for exactly one of some keys. */
export function oneOf(...keys: string[]): [(value: Readonly<Record<string, unknown>>) => boolean, string] {
  return [(value) => keys.filter((key) => value[key] !== undefined).length === 1, `Give one of: ${keys.join(', ')}.`];
}

/** A transform from a function that converts a value or throws an InputError. */
function reporting<Input, Output>(
  convert: (value: Input) => Output | Promise<Output>,
): (value: Input, context: z.RefinementCtx) => Promise<Output> {
  return async (value, context) => {
    try {
      return await convert(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  };
}

/** How the values that a `converting` schema takes look in a file. */
const looks = new WeakMap<object, z.ZodType>();

/** A schema from such a function. `look` is for editors alone. */
export function converting<Output>(
  convert: (value: unknown) => Output | Promise<Output>,
  look: z.ZodType,
): z.ZodType<Output> {
  const anything = z.unknown();
  looks.set(anything, look);
  return anything.transform(reporting(convert));
}

export function jsonSchemaOf(schema: z.ZodType): object {
  return z.toJSONSchema(schema, {
    io: 'input',
    target: 'draft-7',
    unrepresentable: 'any',
    override({ zodSchema, jsonSchema }) {
      const look = looks.get(zodSchema);
      if (look) Object.assign(jsonSchema, jsonSchemaOf(look), { $schema: undefined });
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
    },
  });
}

const ONLY_DATA_CHANGE = 'This cannot change with t. Supports, loads, rigid masters, clearances and friction can.';

const NUMBER_OR_FORMULA = z.union([z.number(), z.string()]);

async function toFormula(value: unknown, kind: Kind): Promise<Formula> {
  if (typeof value === 'number') return { evaluate: () => value, varies: false };
  if (typeof value === 'string') {
    const reading = Reading.current;
    const formula = await compileFormula(value, kind, reading.sizes);
    reading.noteFormula(value, formula);
    return formula;
  }
  if (typeof value === 'function') {
    const given = value as (...xyzt: number[]) => number;
    return { evaluate: (p, t = STATIC_TIME) => given(p[0], p[1], p[2] ?? 0, t), varies: true, readsTime: true };
  }
  throw new InputError(
    value === undefined ? 'This is missing.' : `Give a number or a formula, not ${describeValue(value)}.`,
  );
}

function toSampler({ evaluate, varies, readsTime }: Formula, range: Range): Sampler {
  const sampler: Sampler = (point, t) => {
    const value = evaluate(point, t);
    if (Number.isFinite(value) && range.test(value)) return value;
    const where = varies ? ` at ${placeOf(point)}` : '';
    throw new InputError(`It is ${value}${where}, and must be ${range.words}.`);
  };
  if (!varies && !readsTime) sampler([]);
  return Object.assign(sampler, { readsTime });
}

/** Whether anything in a part of a checked model may change with t. */
export function readsTime(part: unknown): boolean {
  if (typeof part === 'function') return (part as Sampler).readsTime === true;
  return typeof part === 'object' && part !== null && Object.values(part).some(readsTime);
}

export function field(kind: Kind, range: Range = FINITE): z.ZodType<Sampler> {
  return converting(
    async (value) => Object.assign(toSampler(await toFormula(value, kind), range), { given: value }),
    NUMBER_OR_FORMULA,
  );
}

export function quantity(kind: Kind, range: Range = FINITE): z.ZodType<number> {
  return converting(async (value) => {
    const formula = await toFormula(value, kind);
    if (formula.varies) throw new InputError('This cannot vary in space. Give a number.');
    if (formula.readsTime) throw new InputError(ONLY_DATA_CHANGE);
    return toSampler(formula, range)([]);
  }, NUMBER_OR_FORMULA);
}

/** A field that shapes the mesh, and so is the same at every t. */
export function steadyField(kind: Kind): z.ZodType<Sampler> {
  return field(kind).refine(({ readsTime, given }) => !readsTime || typeof given === 'function', ONLY_DATA_CHANGE);
}

/** A quantity that may change with t, but has no place. A function that reads x, y or z gets NaN for them. */
export function timedQuantity(kind: Kind): z.ZodType<Sampler> {
  return converting(async (value) => {
    const formula = await toFormula(value, kind);
    if (formula.varies && typeof value !== 'function') throw new InputError('This cannot vary in space, only with t.');
    const evaluate: Formula['evaluate'] = (_, t) => formula.evaluate([NaN, NaN, NaN], t);
    return toSampler({ evaluate, varies: false, readsTime: formula.readsTime }, FINITE);
  }, NUMBER_OR_FORMULA);
}

/** The size in SI of the unit that a formula would take a name for. */
async function sizeOf(name: string, kind: Kind): Promise<number | undefined> {
  const formula = /^\p{L}+$/u.test(name) ? await compileFormula(name, kind).catch(() => undefined) : undefined;
  return formula?.hasUnit ? formula.evaluate([]) : undefined;
}

/** The name of a unit of this kind, with its size in SI. The `usual` ones may be in any letter case. */
export function unit(kind: Kind, usual: readonly string[]): z.ZodType<{ name: string; size: number }> {
  return converting(async (value) => {
    const reading = Reading.current;
    const given = typeof value === 'string' ? value.trim() : '';
    const name = usual.find((known) => plainName(known) === plainName(given)) ?? given;
    if (name !== given && (await sizeOf(given, kind))) {
      reading.note(value, `"${given}" was taken for ${name}, though in a formula it is another unit. Write "${name}".`);
    }
    const size = await sizeOf(name, kind);
    if (size) return { name, size };
    const fault = value === undefined ? 'This is missing' : `No unit of ${kind} is named ${describeValue(value)}`;
    throw new InputError(`${fault}. Give one such as ${usual.join(', ')}.`);
  }, z.string());
}
