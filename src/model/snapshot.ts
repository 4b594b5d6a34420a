// People edit models in place. Whatever remembers a model keeps a snapshot of it, never the user's own objects.
import { toDotPath } from 'zod/v4/core';
import { InputError } from '../runtime/errors.js';
import { MAX_DEPTH } from '../runtime/json.js';

/** A function, or a method of one's own. What it does may depend on variables that cannot be seen from outside. */
function isCode(value: unknown): boolean {
  return typeof value === 'function' || typeof (value as { iterate?: unknown } | null)?.iterate === 'function';
}

/** A list, or an object that is read by its own keys. */
function hasParts(value: unknown): value is object {
  return Array.isArray(value) || Object.prototype.toString.call(value) === '[object Object]';
}

/** A deep copy, in which parts that were shared stay shared. Code cannot be copied, and stays as it is. */
export function snapshot<Value>(value: Value): Value {
  const copies = new Map<object, unknown>();
  /** The objects that are being copied, from the outermost in, and the key that leads on from each. */
  const open: { readonly whole: object; readonly key: PropertyKey }[] = [];
  function copyAt(whole: object, key: PropertyKey, part: unknown): unknown {
    open.push({ whole, key });
    const copied = copy(part);
    open.pop();
    return copied;
  }
  function refuseCycleOrDeepNesting(whole: object): void {
    const start = open.findIndex((outer) => outer.whole === whole);
    if (start >= 0) {
      const place = toDotPath(open.slice(start).map(({ key }) => key));
      throw new InputError(`${place}: This is the very object that it is a part of. Put a value there.`);
    }
    if (open.length > MAX_DEPTH) {
      throw new InputError(`Lists and objects are nested deeper than the limit of ${MAX_DEPTH}.`);
    }
  }
  function copyOfParts(whole: object): unknown {
    if (ArrayBuffer.isView(whole)) return (whole as Float64Array).slice();
    refuseCycleOrDeepNesting(whole);
    if (Array.isArray(whole)) return Array.from(whole, (part, index) => copyAt(whole, index, part));
    return Object.fromEntries(Object.entries(whole).map(([key, part]) => [key, copyAt(whole, key, part)]));
  }
  function copy(part: unknown): unknown {
    if (isCode(part) || !(hasParts(part) || ArrayBuffer.isView(part))) return part;
    if (!copies.has(part)) copies.set(part, copyOfParts(part));
    return copies.get(part);
  }
  return copy(value) as Value;
}

/**
 * Gives a test for whether a snapshot is free of code, and so can be compared, recorded and sent to another thread.
 * The test remembers the parts that it has seen, as the cases of a study share most of theirs.
 */
export function dataTest(): (value: unknown) => boolean {
  const known = new Map<object, boolean>();
  return function isData(value: unknown): boolean {
    if (isCode(value)) return false;
    if (!hasParts(value)) return true;
    if (!known.has(value)) known.set(value, Object.values(value).every(isData));
    return known.get(value) as boolean;
  };
}
