// The reader's edits, as the differences from the published notebook. They outlast a change of that notebook.

export interface PageCell {
  readonly id: string;
  readonly source: string;
  /** A published cell keeps its place when it is deleted. */
  readonly isDeleted?: boolean;
}

export type Edit =
  | { readonly kind: 'changed'; readonly id: string; readonly published: string; readonly source: string }
  | { readonly kind: 'deleted'; readonly id: string; readonly published: string }
  /** `id` and `published` are those of the nearest published cell above it. */
  | { readonly kind: 'added'; readonly id: string; readonly published: string; readonly source: string };

export function newCell(source: string): PageCell {
  return { id: `own-${crypto.getRandomValues(new Uint32Array(2)).join('-')}`, source };
}

export function editsBetween(published: readonly PageCell[], cells: readonly PageCell[]): Edit[] {
  let place = { id: '', published: '' };
  return cells.flatMap(({ id, source, isDeleted }): Edit | Edit[] => {
    const original = published.find((cell) => cell.id === id);
    if (!original) return { kind: 'added', ...place, source };
    place = { id, published: original.source };
    if (isDeleted) return { kind: 'deleted', ...place };
    return source === original.source ? [] : { kind: 'changed', ...place, source };
  });
}

const KEPT_MARK = '// Your version of a cell that has changed in the published notebook since.\n';

export interface Restored {
  readonly cells: PageCell[];
  /** What the reader must be told, where the published notebook is no longer the one that they edited. */
  readonly remarks: string[];
}

/** No text of the reader's is lost, and none replaces a published cell that they have not seen. */
export function withEdits(published: readonly PageCell[], edits: readonly Edit[]): Restored {
  const groups = published.map((cell) => [cell]);
  const atEnd: PageCell[] = [];
  const remarks = new Set<string>();
  for (const edit of edits) {
    // Ids may be given anew when cells are inserted, so the text counts first.
    const isUntaken = (cell: PageCell, k: number): boolean => edit.kind === 'added' || groups[k][0] === cell;
    const alike = published.filter((cell, k) => cell.source === edit.published && isUntaken(cell, k));
    const same = alike.find(({ id }) => id === edit.id) ?? alike.at(0);
    const anchor = same ?? published.find(({ id }) => id === edit.id);
    const group = anchor ? groups[published.indexOf(anchor)] : atEnd;
    if (edit.kind === 'deleted') {
      if (same) group[0] = { ...same, isDeleted: true };
      else if (anchor) remarks.add('A cell that you had deleted has changed, and is shown again.');
    } else if (edit.kind === 'added') {
      group.push(newCell(edit.source));
      if (!anchor) remarks.add('A cell that you had added has lost its place, and is now at the end.');
    } else if (same) {
      group[0] = { ...same, source: edit.source };
    } else if (anchor?.source !== edit.source) {
      group.push(newCell(KEPT_MARK + edit.source));
      remarks.add(
        `A cell that you had edited has changed. Your version is kept ${anchor ? 'below it' : 'at the end'}.`,
      );
    }
  }
  return { cells: [...groups.flat(), ...atEnd], remarks: [...remarks] };
}
