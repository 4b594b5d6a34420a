// Reads the papers' published data that come with the package.
import { host } from '../runtime/host.js';

/** A file of data/published, such as a paper's numbers (`csv`), or its citation, errata and assumptions (`md`). */
export function readPublished(name: string, ending: string): string {
  if (!host.readData) throw new Error("The papers' published data cannot be read here.");
  return host.readData(`published/${name}.${ending}`);
}
