// An exploration as JSON. A function travels as its source text.
import type { Exploration } from './answer.js';

export function encode(exploration: Exploration): object {
  const json = JSON.stringify(exploration, (_, value: unknown) => {
    if (typeof value === 'function') return { $function: String(value) };
    return ArrayBuffer.isView(value) ? { $numbers: Array.from(value as Float64Array) } : value;
  });
  return JSON.parse(json) as object;
}

/** The functions are the notebook's own code, as the rest of its page is. */
export function decode(encoded: object): Exploration {
  return JSON.parse(JSON.stringify(encoded), (_, value: { $function?: string; $numbers?: number[] } | null) => {
    if (value?.$function) return globalThis.eval(`(${value.$function})`) as unknown;
    return value?.$numbers ? Float64Array.from(value.$numbers) : value;
  }) as Exploration;
}
