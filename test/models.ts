import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CELLS } from '../src/mesh/cells.js';
import { forEachCell, nodeCount, pointOf } from '../src/mesh/mesh.js';

const CASES = join(import.meta.dirname, 'reference/cases');

export const caseNames = (pattern) =>
  readdirSync(CASES)
    .map((file) => file.replace('.json', ''))
    .filter((name) => pattern.test(name));

export const referenceCase = (name) => JSON.parse(readFileSync(join(CASES, `${name}.json`), 'utf8'));

/** A mesh as the plain data of `mesh.inline`. */
export function inline(mesh) {
  const cells = {};
  forEachCell(mesh, (nodes, element) => {
    cells[element] ??= [];
    cells[element].push([...nodes]);
  });
  const nodes = Array.from({ length: nodeCount(mesh) }, (_, node) => [...pointOf(mesh, node)]);
  return { inline: { nodes, cells, boundaries: Object.fromEntries(mesh.boundaries) } };
}

/**
 * A unit block on rollers, pressed down by `push` onto a second one or, without `lower`, onto a rigid plane.
 * With ν = 0 and no friction the stress is uniform.
 */
export function pressedBlocks({ element, upper = 4, lower = 0, gap = 0, push = 0.01, young = 100, ...contact }) {
  const d = CELLS[element].dimension;
  const vector = (across, up) => [...Array(d - 1).fill(across), up];
  const [top, bottom] = d === 2 ? ['ymax', 'ymin'] : ['zmax', 'zmin'];
  const rollers = ['xmin', 'ymin']
    .slice(0, d - 1)
    .map((on, k) => ({ on, displacement: vector(null, null).with(k, 0) }));
  const block = (name, base, cells, support) => ({
    name,
    mesh: { box: { min: vector(0, base), max: vector(1, base + 1), cells: vector(cells, 2), element } },
    material: { young, poisson: 0 },
    supports: [support, ...rollers],
  });
  return {
    ...(d === 2 && { plane: 'strain' }),
    bodies: [
      block('upper', gap, upper, { on: top, displacement: vector(null, -push) }),
      ...(lower ? [block('lower', -1, lower, { on: bottom, displacement: vector(null, 0) })] : []),
    ],
    contacts: [
      {
        slave: `upper.${bottom}`,
        master: lower ? `lower.${top}` : { plane: { point: vector(0, 0), normal: vector(0, 1) } },
        ...contact,
      },
    ],
  };
}

/** A copy of a model with the value at a path such as 'bodies.0.name' replaced. */
export function changed(model, path, value) {
  // structuredClone refuses the functions that a model may hold.
  const clone = (part) => {
    if (Array.isArray(part)) return part.map(clone);
    if (part?.constructor !== Object) return part;
    return Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, clone(inner)]));
  };
  const copy = clone(model);
  const keys = path.split('.');
  keys.slice(0, -1).reduce((part, key) => part[key], copy)[keys.at(-1)] = value;
  return copy;
}
