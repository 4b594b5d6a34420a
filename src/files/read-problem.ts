// Reading the files that users give: problems and FCLIB problems.
import type { FclibProblem } from '../formulations/fclib/problem.js';
import { readFclib } from '../formats/fclib/read.js';
import { mapMeshPaths } from '../model/mesh-files.js';
import type { Model } from '../model/model.js';
import { checkModel } from '../model/check-model.js';
import { at, withPlace } from '../runtime/errors.js';
import { parseTypedJson } from '../runtime/json.js';
import { isPlain } from '../runtime/plain-data.js';
import { asUtf8, decodeUtf8OrLatin } from '../runtime/text.js';
import { hostFiles } from './host-files.js';

/** A problem file as it stands, apart from the paths of its meshes. Warnings about its text travel with it. */
export function readUnchecked(path: string): Model {
  const files = hostFiles();
  const { value, warnings } = at(path, () => parseTypedJson(decodeUtf8OrLatin(asUtf8(files.read(path).bytes))));
  const model = mapMeshPaths(value, (file) => (typeof file === 'string' && file ? files.beside(path, file) : file));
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
  return readFclib(at(path, () => hostFiles().read(path).bytes)).catch((error: unknown) =>
    Promise.reject(withPlace(path, error)),
  );
}
