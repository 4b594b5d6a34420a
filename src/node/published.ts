// Reads the papers' published data that come with the package.
import { packagePath } from './package-root.js';
import { readText } from './read-text.js';

/** A paper's published numbers (`csv`), or its citation, errata and assumptions (`md`). */
export function readPublished(name: string, ending: 'csv' | 'md'): string {
  return readText(packagePath('data', 'published', `${name}.${ending}`));
}
