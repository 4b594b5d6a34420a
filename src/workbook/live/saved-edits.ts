// Keeps a page's edits in the browser's storage, which a browser may refuse or have no room in.
import type { Edit } from './edits.js';

/** A host may serve one page with and without its ending. */
export const STORAGE_KEY: string = `stickslip edits ${location.pathname.replace(/\.html$/, '')}`;

export function savedEdits(): Edit[] {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY) ?? '[]') as Edit[];
  } catch {
    return [];
  }
}

export function hasSavedEdits(): boolean {
  return savedEdits().length > 0;
}

/** Gives whether they were kept. */
export function saveEdits(edits: readonly Edit[]): boolean {
  try {
    if (edits.length > 0) localStorage.setItem(STORAGE_KEY, JSON.stringify(edits));
    else localStorage.removeItem(STORAGE_KEY);
    return true;
  } catch {
    return edits.length === 0;
  }
}
