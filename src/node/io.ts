// Files in and out: `stickslip/files`.
import './platform.js';
import { type MeshSummary, summarizeMesh } from '../formats/gmsh/groups.js';
import { readGmsh } from '../formats/gmsh/read.js';
import { checkResult, type StoredResult } from '../formats/results.js';
import { at } from '../runtime/errors.js';
import { parseJson } from '../runtime/json.js';
import { packagePath } from './package-root.js';
import { readBytes, readText } from './read-text.js';

export { contactsCsv, historyCsv, incrementsCsv } from '../formats/csv.js';
export type { FclibProblem } from '../formulations/fclib/problem.js';
export { type FclibOptions, type FclibSolution, solveFclib } from '../solve/fclib.js';
export { toFclib } from '../formats/fclib/write.js';
export type { MeshSummary } from '../formats/gmsh/groups.js';
export { type StoredResult, toJson } from '../formats/results.js';
export { type NamedFile, toPvd } from '../formats/pvd.js';
export { toVtu } from '../formats/vtu.js';
export { writeWhole as save } from './files.js';
export { readRecords } from './records.js';
export { readFclibFile as readFclib, readProblem } from './read-problem.js';

/** What a Gmsh file holds. */
export function inspectMesh(path: string): MeshSummary {
  return at(path, () => summarizeMesh(readGmsh(readBytes(path))));
}

/** Opens the JSON that a command or `toJson` gave. */
export function readResult(path: string): StoredResult {
  return at(path, () => checkResult(parseJson(readText(path))));
}

/** Where a file of the package's examples is, such as `'lug.json'`. */
export function examplePath(name: string): string {
  return packagePath('data', 'examples', name);
}
