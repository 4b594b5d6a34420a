// Reads the papers' published data that come with the package.
import { fromCSV } from 'arquero';
import { host } from '../runtime/host.js';

export interface Published {
  readonly table: string;
  readonly case: string;
  readonly quantity: string;
  readonly published: number;
  /** What is wrong with the number, if the paper has it wrong. */
  readonly misprint: string | null;
}

/** A file of the package's data folder. */
export function readData(path: string): string {
  if (!host.readData) throw new Error("The papers' published data cannot be read here.");
  return host.readData(path);
}

/** A file of data/published, such as a paper's numbers (`csv`), or its citation, errata and assumptions (`md`). */
export function readPublished(name: string, ending: string): string {
  return readData(`published/${name}.${ending}`);
}

export function publishedNumbers(name: string): Published[] {
  return fromCSV(readPublished(name, 'csv'), {
    parse: { published: Number },
    autoType: false,
  }).objects() as Published[];
}
