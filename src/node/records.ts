// The finished cases of studies: one JSON file each, named by a digest of all that decides its outcome.
import { createHash } from 'node:crypto';
import { accessSync, constants, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ColumnTable } from 'arquero';
import { kernelVariant } from '../kernels/kernels.js';
import { BUILD, VERSION } from '../runtime/build.generated.js';
import { at, InputError } from '../runtime/errors.js';
import type { Records } from '../runtime/host.js';
import { parseJson } from '../runtime/json.js';
import { FORMAT_VERSION, refuseNewer } from '../runtime/version.js';
import type { Case, Labels, Report } from '../studies/case.js';
import { tableOf } from '../studies/study.js';
import { isDiskFull, writeWhole } from './files.js';
import { readBytes, readText } from './read-text.js';

interface CaseRecord {
  readonly version: typeof FORMAT_VERSION;
  readonly kind: 'record';
  readonly madeBy: Readonly<Record<'stickslip' | 'build' | 'node' | 'kernels', string>>;
  readonly labels: Labels;
  /** The digest of the model, and of its mesh files. */
  readonly model: string;
  readonly settings: object;
  readonly outcome: Report;
}

const hash = (data: string | Uint8Array): string => createHash('sha256').update(data).digest('hex').slice(0, 32);

/** A file as it was when it was first read. */
interface SeenFile {
  readonly digest: string;
  readonly stamp: string;
}

/** It changes whenever the file is written. */
function stampOf(path: string): string {
  try {
    const { ino, size, ctimeMs } = statSync(path);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}

function digestOfFile(path: string): string {
  try {
    return hash(readBytes(path));
  } catch {
    return 'unreadable'; // the case will fail, and say why
  }
}

/**
 * Gives the digest of plain data, and notes the mesh files in `files`. Cases share most of their parts, so each part is
 * read once. The data must therefore be a snapshot, which nobody edits.
 */
export function digester(files: Map<string, SeenFile> = new Map()): (value: unknown) => string {
  const parts = new WeakMap<object, string>();
  function contentsOf(path: string): string {
    const seen = files.get(path) ?? { stamp: stampOf(path), digest: digestOfFile(path) };
    files.set(path, seen);
    return seen.digest;
  }
  function entryOf([key, entry]: [string, unknown]): string {
    const isFile = key.toLowerCase() === 'file' && typeof entry === 'string';
    return `${JSON.stringify(key)}:${isFile ? contentsOf(entry) : digest(entry)}`;
  }
  function digest(value: unknown): string {
    if (typeof value === 'number') return String(value); // JSON would take NaN for null, which leaves a support free
    if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? '';
    if (ArrayBuffer.isView(value)) return hash(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    if (!parts.has(value)) {
      const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
      parts.set(value, `#${hash(entries.map(entryOf).join())}`);
    }
    return parts.get(value) as string;
  }
  return digest;
}

export function readRecord(path: string): CaseRecord {
  const record = parseJson(readText(path)) as Partial<CaseRecord> | null;
  refuseNewer('record', record);
  if (record?.version !== FORMAT_VERSION || !record.outcome?.status) {
    throw new InputError('This is no record of a case.');
  }
  return record as CaseRecord;
}

export function openRecords(folder: string): Records<Case, Report> {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    // A full disk is reported by the first record, and does not stop the study.
    if (!isDiskFull(error)) throw new InputError(`Records cannot be kept in ${folder}: ${(error as Error).message}`);
  }
  const files = new Map<string, SeenFile>();
  const digest = digester(files);
  const pathOf = ({ model, settings = {}, trueError, withLandmarks }: Case): string =>
    join(folder, `${hash(digest([BUILD, model, settings, trueError, withLandmarks]))}.json`);
  return {
    find(each) {
      try {
        return readRecord(pathOf(each)).outcome;
      } catch {
        return undefined; // missing or damaged: the case runs again
      }
    },
    async add(each, outcome) {
      // A mesh file that was saved during the study may have gone into this outcome, under the digest of the old one.
      if ([...files].some(([path, { stamp }]) => stampOf(path) !== stamp)) return;
      const { labels, model, settings = {} } = each;
      const madeBy = { stickslip: VERSION, build: BUILD, node: process.versions.node, kernels: kernelVariant() };
      const record: CaseRecord = {
        version: FORMAT_VERSION,
        kind: 'record',
        madeBy,
        labels,
        model: digest(model).slice(1),
        settings,
        outcome,
      };
      const plain = (_: string, value: unknown): unknown => (value instanceof Float64Array ? [...value] : value);
      await writeWhole(pathOf(each), `${JSON.stringify(record, plain)}\n`);
    },
  };
}

/** Every case that is recorded in a folder, by whatever build: its labels, outcome, `settings`, `model` and `madeBy`. */
export async function readRecords(folder: string): Promise<ColumnTable> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new InputError(`${folder}: No such folder.`);
  const names = readdirSync(folder).filter((name) => /^[\da-f]{32}\.json$/.test(name));
  const records = names.sort().map((name) => at(join(folder, name), () => readRecord(join(folder, name))));
  return tableOf(
    records.map(({ labels, outcome, settings, model, madeBy }) => ({
      ...labels,
      ...outcome,
      ...labels,
      settings,
      model,
      madeBy,
    })),
  );
}
