// The work of `stickslip inspect`.
import { summarizeFclib } from '../formats/fclib/read.js';
import { isResult } from '../formats/results.js';
import { describeModel } from '../solve/inspect.js';
import { inspectMesh, readFclib, readResult } from '../node/io.js';
import { readUnchecked } from '../files/read-problem.js';
import { kindOfFile } from '../node/user-paths.js';
import { readRecord } from '../node/records.js';
import { at, withPlace } from '../runtime/errors.js';
import { type Line, linesText } from '../views/summary.js';

async function contentsOf(path: string): Promise<object> {
  const kind = kindOfFile(path);
  if (kind === 'mesh') return inspectMesh(path);
  if (kind === 'fclib') return summarizeFclib(await readFclib(path));
  const given = readUnchecked(path);
  if (isResult(given)) {
    return (given as { kind?: unknown }).kind === 'record' ? at(path, () => readRecord(path)) : readResult(path);
  }
  return describeModel(given).catch((error) => Promise.reject(withPlace(path, error)));
}

function textOf(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(10)));
  if (Array.isArray(value)) return value.map(textOf).join(', ') || 'none';
  if (typeof value !== 'object' || value === null) return String((value as string | null) ?? 'none');
  return Object.entries(value)
    .map(([key, entry]) =>
      typeof entry === 'object' && entry ? `${key} (${textOf(entry)})` : `${key} ${textOf(entry)}`,
    )
    .join(', ');
}

export async function inspectFile(path: string, { json }: { readonly json?: boolean }): Promise<void> {
  const contents = await contentsOf(path);
  const lines = Object.entries(contents).flatMap(([key, value]): Line[] =>
    Array.isArray(value) && typeof value[0] === 'object'
      ? value.map((entry, k) => [`${key}[${k}]`, textOf(entry)])
      : [[key, textOf(value)]],
  );
  console.log(json ? JSON.stringify(contents) : linesText(lines));
}
