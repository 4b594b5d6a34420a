// A contact surface seen head on.
import { type Numbers, range } from '../linalg/vector.js';
import type { ContactResult } from '../solve/contact-results.js';
import { requireSolution, type Solution } from '../solve/solution.js';
import { InputError } from '../runtime/errors.js';
import type { FigureOptions } from './theme.js';

export interface ContactOptions extends FigureOptions {
  /** Which of the model's contacts. Default 0. */
  readonly contact?: number;
}

/** The coordinate axes that run along a surface: all but the one nearest to its normals. */
export function axesAlong(normals: readonly Numbers[]): number[] {
  const weights = range(normals[0].length).map((k) => normals.reduce((sum, normal) => sum + Math.abs(normal[k]), 0));
  return range(weights.length).filter((k) => k !== weights.indexOf(Math.max(...weights)));
}

export function chosenContact(
  solution: Solution,
  { contact = 0 }: ContactOptions,
  dimension: number,
): ContactResult & { axes: number[] } {
  requireSolution(solution);
  const result = solution.contacts.at(contact);
  if (!result?.points.length) throw new InputError(`contact: The solution has no nodes in contacts[${contact}].`);
  if (result.slave.mesh.dimension !== dimension) {
    throw new InputError(`This figure is for ${dimension}D. Use ${dimension === 2 ? 'contactMap' : 'contactStress'}.`);
  }
  return { ...result, axes: axesAlong(result.points.map(({ normal }) => normal)) };
}
