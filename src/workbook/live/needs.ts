// Which earlier cells each cell needs, judged by the names that the cells declare, use and change.

/** Besides variables, a name may stand for a saved file or for the expected warnings. compiler/names.ts makes those. */
interface Effects {
  readonly uses: ReadonlySet<string>;
  /** By assignment to it or to a part of it, or by a method such as `push`. */
  readonly changes: ReadonlySet<string>;
}

export interface Declaration {
  readonly kind: 'import' | 'constant' | 'variable';
  /** What the functions in it do, whenever they are called. */
  readonly later: Effects;
}

/** The effects are on what the cell does not declare itself, and on what it imports. */
export interface CellNames extends Effects {
  readonly declares: ReadonlyMap<string, Declaration>;
}

export interface Dependence {
  /** The places of the cells that must have run before, in order. */
  readonly needs: readonly number[];
  readonly changes: ReadonlySet<string>;
}

/** For each name, the place of the last of these cells that declares it. */
export function ownersAmong(cells: readonly CellNames[]): Map<string, number> {
  return new Map(cells.flatMap(({ declares }, place) => [...declares.keys()].map((name) => [name, place] as const)));
}

export function dependencesOf(cells: readonly CellNames[]): Dependence[] {
  const found: Dependence[] = [];
  for (const [place, cell] of cells.entries()) {
    const owners = ownersAmong(cells.slice(0, place));
    const uses = new Set(cell.uses);
    const changes = new Set(cell.changes);
    const needs = new Set<number>();
    // The set grows as it is read: whoever uses a function uses all that the function does.
    for (const name of uses) {
      const owner = cell.declares.get(name)?.kind === 'import' ? undefined : owners.get(name);
      const declaration = owner === undefined ? undefined : cells[owner].declares.get(name);
      if (owner !== undefined) needs.add(owner);
      declaration?.later.uses.forEach((each) => uses.add(each));
      declaration?.later.changes.forEach((each) => changes.add(each));
      // A new declaration ends what was done to the name before. A new import gives the same object again.
      const since = owner === undefined || declaration?.kind === 'import' ? 0 : owner;
      for (let k = since; k < place; k++) {
        if (found[k].changes.has(name)) needs.add(k);
      }
    }
    found.push({ needs: [...needs].sort((a, b) => a - b), changes });
  }
  return found;
}

const numbers = new Map<string, number>();

/** A number for each cell, which stays the same for as long as its source and all that it needs stay the same. */
export function signaturesOf(sources: readonly string[], dependences: readonly Dependence[]): number[] {
  const signatures: number[] = [];
  for (const [place, source] of sources.entries()) {
    const text = `${dependences[place].needs.map((k) => signatures[k]).join()}\n${source}`;
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    signatures.push(numbers.get(text) as number);
  }
  return signatures;
}
