import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bodyMesh } from '../../src/formats/gmsh/body.js';
import { summarizeMesh } from '../../src/formats/gmsh/groups.js';
import { readGmsh } from '../../src/formats/gmsh/read.js';
import { InputError, solve, stressOf } from '../../src/index.js';
import { seededRandom } from '../../src/linalg/eigenvalue.js';
import { inlineMesh } from '../../src/mesh/inline.js';
import { inspectMesh } from '../../src/node/io.js';
import { scratchFolder } from '../notebook/fixtures.js';
import { damaged, outsideFiles } from '../outside.js';

const folder = scratchFolder();
const own = (name) => join(import.meta.dirname, 'meshes', name);
const FORMATS = readdirSync(own('')).filter((name) => name.endsWith('.msh'));
const text = readFileSync(own('4.1-text.msh'), 'utf8');

/** The bar of mixed cells, pushed against a wall. Its stress is uniform. */
const bar = (file, end = 'far end') => ({
  bodies: [
    {
      name: 'bar',
      mesh: { file },
      material: { young: 300, poisson: 0.25 },
      supports: ['xmin', 'ymin', 'zmin'].map((on, k) => ({
        on,
        displacement: [null, null, null].with(k, k ? 0 : 0.01),
      })),
    },
  ],
  contacts: [{ slave: `bar.${end}`, master: { plane: { point: [2, 0, 0], normal: [-1, 0, 0] } } }],
});

describe.each(FORMATS)('%s', (name) => {
  test('has its volume and its groups', () => {
    const { dimension, measure, groups } = inspectMesh(own(name));
    expect([dimension, measure]).toEqual([3, expect.closeTo(3, 12)]);
    expect(groups.filter((group) => group.name)).toEqual([
      { name: 'origin', tag: 5, dimension: 0, elements: 1 },
      { name: 'far end', tag: 31, dimension: 2, elements: 1 },
      { name: 'all', tag: 1, dimension: 3, elements: 28 },
      { name: 'coins à part', tag: 70, dimension: 3, elements: 2 },
    ]);
  });

  test('offers no border between partitions for supports', () => {
    expect(Object.keys(bodyMesh(readGmsh(readFileSync(own(name)))).inline.nodeSets)).toEqual(['5', 'origin']);
  });

  test('passes the patch test on bricks, wedges, pyramids and tetrahedra', async () => {
    const { status, bodies, contacts, warnings } = await solve(bar(own(name)));
    expect([status, contacts[0].normalForce]).toEqual(['converged', expect.closeTo(1, 9)]);
    for (const stress of stressOf(bodies[0]).vonMises) expect(stress).toBeCloseTo(1, 9);
    expect(warnings).toEqual(name.includes('second') ? [expect.stringMatching(/Only their corner nodes/)] : []);
  });

  test('is read, or refused as bad input, however it is damaged', () => {
    const bytes = readFileSync(own(name));
    const random = seededRandom(7);
    const errors = Array.from({ length: 300 }, () => {
      try {
        const file = readGmsh(damaged(bytes, random));
        return void [summarizeMesh(file), inlineMesh(bodyMesh(file).inline, 0)];
      } catch (error) {
        return error;
      }
    }).filter(Boolean);
    expect(errors.filter((error) => !(error instanceof InputError))).toEqual([]);
    expect(errors.length).toBeGreaterThan(100);
  });
});

test.each([
  ['a byte order mark', `\uFEFF${text}`],
  ['CRLF', text.replaceAll('\n', '\r\n')],
  ['blank lines', `\n${text.replaceAll('\n', '\n \n')}`],
  ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['Latin-1', Buffer.from(text, 'latin1')],
])('a mesh with %s is the same mesh', (_, contents) => {
  const bodyOf = (bytes) => bodyMesh(readGmsh(Buffer.from(bytes)), ['COINS À PART']);
  expect(bodyOf(contents)).toEqual(bodyOf(text));
  expect(bodyOf(contents).inline.cells).toEqual({ wedge6: [expect.anything(), expect.anything()] });
});

test.each([
  ['cut short', text.slice(0, text.indexOf('$EndNodes') - 40), /Line \d+, in \$Nodes: .*cut short/],
  [
    'with a huge count',
    text.replace(/(\$Nodes\n\d+) \d+/, '$1 9000000000'),
    /Line \d+, in \$Nodes: The count 9000000000/,
  ],
  ['of version 3', text.replace('4.1 0 8', '3 0 8'), /Version 3 is not read/],
  ['that is empty', '\n', /The file is empty/],
  ['of something else', 'solid cube', /no Gmsh mesh/],
])('a file %s is refused with its place', async (_, contents, message) => {
  const path = join(folder, 'bad mesh.msh');
  writeFileSync(path, contents);
  await expect(solve(bar(path))).rejects.toThrow(message);
  await expect(solve(bar(path))).rejects.toThrow(/^bodies\[0\]\.mesh: .*bad mesh\.msh/);
});

test('a group goes by its number too, and a wrong name is met with the right ones', async () => {
  expect((await solve(bar(own('2.2-text.msh'), 31))).contacts[0].normalForce).toBeCloseTo(1, 9);
  await expect(solve(bar(own('2.2-text.msh'), 'near end'))).rejects.toThrow(/bar\.far end/);
});

const outside = outsideFiles('gmsh');

test.each(outside)(
  '$file reads as Gmsh reads it',
  ({ path, expected: { dimension, nodes, elements, measure, groups } }) => {
    const summary = inspectMesh(path);
    expect(summary).toMatchObject({ dimension, nodes });
    expect(summary.elements).toEqual(elements);
    expect(summary.measure / measure).toBeCloseTo(1, 9);
    expect(summary.groups).toEqual(
      groups.map(({ dim, tag, name, elements }) => ({ dimension: dim, tag, name, elements })),
    );
  },
);

describe.skipIf(outside.length === 0)("other projects' contact meshes", () => {
  const pathOf = (part) => outside.find(({ file }) => file.includes(part)).path;
  const material = { young: 1000, poisson: 0.3 };
  const friction = { law: 'coulomb', coefficient: 0.3 };

  test.each([
    ['plane_circle', [0, -0.01]],
    ['plane_sphere', [0, -0.01, 0]],
  ])('%s solves, and swapping its sides changes little', async (part, push) => {
    const body = (group, displacement) => ({
      name: group,
      mesh: { file: pathOf(part), group },
      material,
      supports: [{ on: `${group}_fixed`, displacement }],
    });
    const bodies = [body('primary', push.with(1, 0)), body('secondary', push)];
    const sides = ['primary.primary_candidates', 'secondary.secondary_candidates'];
    const forces = [];
    for (const [slave, master] of [sides, sides.toReversed()]) {
      const contacts = [{ slave, master, friction }];
      const solution = await solve({ ...(push.length === 2 && { plane: 'strain' }), bodies, contacts });
      expect(solution.status).toBe('converged');
      expect(solution.contacts[0].closed).toBeGreaterThan(3);
      forces.push(solution.contacts[0].force[1]);
    }
    expect(forces[0]).toBeLessThan(0);
    expect(Math.abs(forces[1] / forces[0] + 1)).toBeLessThan(0.05);
  });

  test('the gears, named for contact all round, meet at their teeth when one turns', async () => {
    const gear = (n, displacement) => {
      const file = pathOf(`gear${n}`);
      const rim = inspectMesh(file).groups.flatMap(({ tag, dimension }) =>
        dimension === 1 && /[48][23]$/.test(tag) ? tag : [],
      );
      return { name: `gear ${n}`, mesh: { file }, material, supports: [{ on: rim, displacement }] };
    };
    const { status, contacts } = await solve({
      plane: 'strain',
      bodies: [gear(1, ['-0.004 y', '0.004 x']), gear(2, [0, 0])],
      contacts: [{ slave: 'gear 1.surface', master: 'gear 2.surface', friction }],
    });
    expect(status).toBe('converged');
    const closed = contacts[0].points.filter(({ state }) => state !== 'open');
    expect(closed.length).toBeGreaterThan(2);
    for (const { at } of closed) expect(at[1]).toBeGreaterThan(144);
    expect(contacts[0].force[0]).toBeGreaterThan(0);
  });
});
