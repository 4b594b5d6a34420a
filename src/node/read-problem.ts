// Reading the files that users give: problems, meshes and FCLIB problems.
import { dirname, extname, isAbsolute, join } from 'node:path';
import type { FclibProblem } from '../formulations/fclib/problem.js';
import { isHdf5 } from '../formats/fclib/hdf5.js';
import { readFclib } from '../formats/fclib/read.js';
import { mapMeshPaths } from '../model/mesh-files.js';
import type { Model } from '../model/model.js';
import { checkModel } from '../model/check-model.js';
import { at, withPlace } from '../runtime/errors.js';
import { parseTypedJson } from '../runtime/json.js';
import { isPlain } from '../runtime/plain-data.js';
import { asUtf8, decodeUtf8OrLatin } from '../runtime/text.js';
import { readBytes } from './read-text.js';

/** By its first bytes, or failing that by its name. */
export function kindOfFile(path: string): 'problem' | 'mesh' | 'fclib' {
  const bytes = at(path, () => readBytes(path));
  const extension = extname(path).toLowerCase();
  if (isHdf5(bytes) || ['.hdf5', '.h5'].includes(extension)) return 'fclib';
  const first = at(path, () => asUtf8(bytes)).find((byte) => byte > ' '.charCodeAt(0));
  return first === '$'.charCodeAt(0) || extension === '.msh' ? 'mesh' : 'problem';
}

/** A path as a problem file in `folder` means it. A file from Windows has backslashes. */
export function fileIn(folder: string, path: unknown): unknown {
  return typeof path !== 'string' || !path || isAbsolute(path) ? path : join(folder, ...path.split('\\'));
}

/** A problem file as it stands, apart from the paths of its meshes. Warnings about its text travel with it. */
export function readUnchecked(path: string): Model {
  const { value, warnings } = at(path, () => parseTypedJson(decodeUtf8OrLatin(asUtf8(readBytes(path)))));
  const model = mapMeshPaths(value, (file) => fileIn(dirname(path), file));
  return (warnings.length > 0 && isPlain(model) ? { ...model, $warnings: warnings } : model) as Model;
}

/** Reads a problem file, and checks it as far as that can be done without assembling it. */
export async function readProblem(path: string): Promise<Model> {
  const model = readUnchecked(path);
  await checkModel(model).catch((error: unknown) => Promise.reject(withPlace(path, error)));
  return model;
}

/** Reads a local or a global FCLIB problem. */
export async function readFclibFile(path: string): Promise<FclibProblem> {
  return readFclib(at(path, () => readBytes(path))).catch((error: unknown) => Promise.reject(withPlace(path, error)));
}
