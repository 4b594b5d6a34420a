// The mesh files that a model names, read through the host.
import type { InlineMesh } from '../mesh/inline.js';
import { at, InputError, withPlace } from '../runtime/errors.js';
import { host, type HostFile, type MeshSource } from '../runtime/host.js';

/** What to say to a model that uses a certain name of a mesh file. */
export interface NameCaveat {
  readonly name: string;
  readonly message: string;
  /** Supports use a group's nodes; loads and contacts use its faces. Default: it concerns both. */
  readonly only?: 'nodes' | 'faces';
  /** The name stands for nothing, and is refused. */
  readonly isLost?: boolean;
}

export interface LoadedMesh {
  readonly inline: InlineMesh;
  readonly warnings: readonly string[];
  readonly caveats: readonly NameCaveat[];
  /** The file, by a path that is the same however it was named, and the place in it of each of the body's nodes. */
  readonly source: { readonly path: string; readonly nodes: Int32Array };
}

/** What is known of a mesh file besides its mesh. */
export type MeshOrigin = Omit<LoadedMesh, 'inline'>;

/** A mesh file that has been read, with the meshes that bodies have taken from it. */
interface ParsedFile extends HostFile {
  readonly source: MeshSource<LoadedMesh>;
  readonly meshByGroups: Map<string, LoadedMesh>;
}

/** By the path that the model gives. A file that could not be read has the reason in its place. */
export type MeshFiles = ReadonlyMap<string, ParsedFile | InputError>;

/**
 * The files of the latest model. Whoever checks a model and then solves it, or solves it for many loads, has them
 * parsed once. They are recognised by their bytes, as a time stamp may be too coarse to show a change.
 */
let latestFiles: readonly ParsedFile[] = [];

/** A copy of an object with `change` applied to one key, in any letter case. Anything else stays as it is. */
function mapKey(value: unknown, name: string, change: (entry: unknown) => unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const entries = Object.entries(value).map(([key, entry]): [string, unknown] => [
    key,
    key.toLowerCase() === name ? change(entry) : entry,
  ]);
  return Object.fromEntries(entries);
}

/** A copy of a model, which need not be valid, with `change` applied to each body's `mesh.file`. */
export function mapMeshPaths(model: unknown, change: (path: unknown) => unknown): unknown {
  const mapBody = (body: unknown): unknown => mapKey(body, 'mesh', (mesh) => mapKey(mesh, 'file', change));
  return mapKey(model, 'bodies', (bodies) => (Array.isArray(bodies) ? bodies.map(mapBody) : bodies));
}

function isSameFile(a: HostFile, b: HostFile): boolean {
  if (a.realPath !== b.realPath || a.bytes.length !== b.bytes.length) return false;
  for (let i = 0; i < a.bytes.length; i++) {
    if (a.bytes[i] !== b.bytes[i]) return false;
  }
  return true;
}

async function readMeshFile(path: string, known: readonly ParsedFile[]): Promise<ParsedFile | InputError> {
  if (!host.files) return new InputError('Files can be read in Node only. Use mesh.inline.');
  try {
    const file = host.files.read(path);
    const parsed = known.find((other) => isSameFile(other, file));
    if (parsed) return parsed;
    const source = (await host.files.parseMesh(file)) as MeshSource<LoadedMesh>;
    return { ...file, source, meshByGroups: new Map() };
  } catch (error) {
    if (error instanceof InputError) return withPlace(path, error);
    throw error;
  }
}

/** Reads each file once, however many bodies name it. */
export async function readMeshFiles(paths: ReadonlySet<string>): Promise<MeshFiles> {
  const files = new Map<string, ParsedFile | InputError>();
  const parsed: ParsedFile[] = [];
  for (const path of paths) {
    const file = await readMeshFile(path, [...parsed, ...latestFiles]);
    files.set(path, file);
    if (!(file instanceof InputError)) parsed.push(file);
  }
  latestFiles = parsed;
  return files;
}

/** The mesh of a body that names one of `files`. It throws if that file could not be read. */
export function selectMesh(files: MeshFiles, path: string, groups?: readonly string[]): LoadedMesh {
  const file = files.get(path) as ParsedFile | InputError;
  if (file instanceof InputError) throw file;
  const key = JSON.stringify(groups ?? null);
  const mesh = file.meshByGroups.get(key) ?? at(path, () => file.source.select(groups));
  file.meshByGroups.set(key, mesh);
  // These two lists reach the user in a solution's mesh. An edit there must not change the next solve.
  const { nodeSets, nodeSetSpans } = mesh.inline;
  return { ...mesh, inline: { ...mesh.inline, ...structuredClone({ nodeSets, nodeSetSpans }) } };
}
