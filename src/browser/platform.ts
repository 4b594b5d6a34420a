// The host in a browser, in a page or in a worker. Every browser entry point that needs files imports this for its effect.
import { parseMesh } from '../files/parse-mesh.js';
import { configureHost } from '../runtime/host.js';
import { decodeText } from '../runtime/text.js';
import { download } from './download.js';
import { besideFile, fileName, keepFile, packageFile, readFile } from './memory-files.js';

/** A worker has no page to download from, and only keeps the file. */
function write(path: string, contents: string | Uint8Array): Promise<void> {
  const bytes = keepFile(path, contents);
  if (typeof document !== 'undefined') download(fileName(path), bytes);
  return Promise.resolve();
}

configureHost({
  files: { read: readFile, write, parseMesh, beside: besideFile, examplePath: (name) => `examples/${name}` },
  readData: (name) => decodeText(packageFile(name)),
});
