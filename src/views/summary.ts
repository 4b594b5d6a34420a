// The summary of a solution, as lines of a name and a value.
import type { Solution } from '../solve/solution.js';
import type { Mesh } from '../mesh/mesh.js';
import { timeText } from '../model/increments.js';
import { type UnitNames, unitNames } from '../model/unit-names.js';

export type Line = [name: string, value: string];

const number = (value: number): string => value.toExponential(5);
const vector = (values: readonly number[]): string => `(${values.map(number).join(', ')})`;

function unitsLine({ length, force, stress }: UnitNames, { dimension, depth = 1 }: Mesh): Line {
  const whole = depth === 'ring' ? 'the whole ring' : `a thickness of ${depth} ${length}`;
  const thickness = dimension === 2 ? `. Forces and energy are for ${whole}` : '';
  return ['units', `${length}, ${force}, ${stress}${thickness}`];
}

function historyLines({ increments, totals, lastHeld }: Solution): Line[] {
  if (!increments) return [];
  const last = timeText(increments[increments.length - 1].t);
  const lines: Line[] = [
    [
      'increments',
      `${increments.length}, with ${totals?.iterations} iterations in all. The other lines are for ${last}`,
    ],
  ];
  if (lastHeld !== undefined) lines.push(['last that held', lastHeld === null ? 'none' : timeText(lastHeld)]);
  return lines;
}

/** A solution's numbers, to read. */
export function summaryLines(summary: Solution): Line[] {
  const { status, method, iterations, unknowns, seconds, certificate, contacts, probes, choices } = summary;
  if (status === 'no-equilibrium') return [['status', status], ...historyLines(summary)];
  const units = summary.units && unitNames(summary.units);
  const measured = (text: string, kind: keyof UnitNames): string => (units ? `${text} ${units[kind]}` : text);
  const { max, ...residuals } = certificate;
  const chosen = Object.entries(choices).map(
    ([name, value]) => `${name} ${typeof value === 'number' ? value.toPrecision(3) : value}`,
  );
  return [
    ['status', `${status}: ${method}, ${iterations} iterations, ${unknowns} unknowns, ${seconds.toFixed(2)} s`],
    ...historyLines(summary),
    ['choices', chosen.join(', ')],
    ['certificate', max.toExponential(1)],
    ...Object.entries(residuals).map(([name, value]): Line => [`  ${name}`, value.toExponential(1)]),
    ...(units ? [unitsLine(units, summary.bodies[0].mesh)] : []),
    ['strain energy', measured(number(summary.strainEnergy), 'energy')],
    ['max displacement', measured(number(summary.maxDisplacement), 'length')],
    ...contacts.flatMap((contact, c): Line[] => [
      [
        `contacts[${c}]`,
        contact.tied
          ? `${contact.nodes} nodes, tied`
          : `${contact.nodes} nodes, ${contact.closed} closed: ${contact.stick} stick, ${contact.slip} slip`,
      ],
      ['  normal force', measured(number(contact.normalForce), 'force')],
      ['  force on slave', measured(vector(contact.force), 'force')],
      ['  pressure', measured(`${number(contact.minPressure)} to ${number(contact.maxPressure)}`, 'stress')],
      ...(summary.increments ? [['  dissipation', measured(number(contact.dissipation), 'energy')] as Line] : []),
    ]),
    ...summary.reactions.map(({ body, on, force }, r): Line => [
      `reactions[${r}]`,
      `${[on].flat().join(', ')} holds ${body} with ${measured(vector(force), 'force')}`,
    ]),
    ...probes.map(({ body, at, displacement }, p): Line => [
      `probes[${p}]`,
      `${body} at (${at.join(', ')}) moves ${measured(vector(displacement), 'length')}`,
    ]),
  ];
}

/** Names may come from a file, so control characters are blanked: a terminal would act on them. */
export function linesText(lines: readonly Line[]): string {
  const width = Math.max(18, ...lines.map(([name]) => name.length));
  return lines.map(([name, value]) => `${name.padEnd(width)} ${value}`.replace(/\p{Cc}/gu, ' ')).join('\n');
}
