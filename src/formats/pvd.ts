// A load history as a time series for ParaView: one VTU file for each increment, and a PVD file that lists them.
import { InputError } from '../runtime/errors.js';
import { escapeHtml } from '../runtime/html.js';
import { heldIncrements } from '../solve/increment-rows.js';
import type { Solution } from '../solve/solution.js';
import { toVtu } from './vtu.js';

export interface NamedFile {
  readonly name: string;
  readonly contents: string;
}

/**
 * The files of the series, one at a time: `NAME-1.vtu`, `NAME-2.vtu` and so on, and last `NAME.pvd`. They belong in one
 * folder. The history must have been solved with `keepFields`. An increment that failed is left out.
 */
export function* toPvd(solution: Solution, name: string): Generator<NamedFile, void, void> {
  const increments = heldIncrements(solution);
  if (typeof name !== 'string' || !name) {
    throw new InputError("Give the series a name, as in toPvd(solution, 'cycle').");
  }
  const entries: string[] = [];
  for (const [k, { t, solution: whole }] of increments.entries()) {
    if (!whole) throw new InputError('A time series needs every displacement. Solve with { keepFields: true }.');
    const file = `${name}-${String(k + 1).padStart(String(increments.length).length, '0')}.vtu`;
    yield { name: file, contents: toVtu(whole) };
    // The list names its neighbours, whatever folder the name begins with.
    entries.push(`<DataSet timestep="${t}" part="0" file="${escapeHtml(file.replace(/^.*[/\\]/s, ''))}"/>`);
  }
  const lines = [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="Collection" version="0.1" byte_order="LittleEndian">',
    '<Collection>',
    ...entries,
    '</Collection>',
    '</VTKFile>\n',
  ];
  yield { name: `${name}.pvd`, contents: lines.join('\n') };
}
