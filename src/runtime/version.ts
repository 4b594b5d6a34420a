// The version of the file formats, and the check of it.
import { InputError } from './errors.js';

/** Of problem files, results and records alike. A later release must still read this one. */
export const FORMAT_VERSION = 1;

/** Refuses what a later release wrote, before its new keys can be taken for mistakes. */
export function refuseNewer(what: string, contents: unknown): void {
  const [, version] = Object.entries(contents ?? {}).find(([key]) => key.toLowerCase() === 'version') ?? [];
  if (typeof version !== 'number' || version <= FORMAT_VERSION) return;
  throw new InputError(
    `version: This ${what} has version ${version}, and this stickslip reads up to ${FORMAT_VERSION}. Upgrade stickslip.`,
  );
}
