// What the groups of a Gmsh file come to stand for.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { prepare, solve } from '../../src/index.js';
import { nodesNamed, pointOf } from '../../src/mesh/mesh.js';
import { inspectMesh } from '../../src/node/io.js';
import { withInlineMeshes } from '../../src/notebook/explorer/inline-meshes.js';
import { scratchFolder } from '../notebook/fixtures.js';

const folder = scratchFolder();
const TYPES = [{ 1: 15 }, { 2: 1 }, { 3: 2, 4: 3 }, { 4: 4 }];
let files = 0;

/** Writes MSH 2.2. A group is its dimension, its tag, its name and its elements, each as the digits of its nodes. */
function meshFile(points, groups, { saveAll = false, partitionOf } = {}) {
  const section = (name, lines) => `$${name}\n${lines.length}\n${lines.join('\n')}\n$End${name}\n`;
  const names = groups.flatMap(([dimension, tag, name]) => (name ? [`${dimension} ${tag} "${name}"`] : []));
  const tagged = (tags, k) => (partitionOf ? [4, ...tags, 1, partitionOf(k)] : [2, ...tags]);
  const nodes = points.map((point, k) => `${k + 1} ${point.join(' ')}`);
  const elements = groups
    .flatMap(([dimension, tag, , list], entity) =>
      list
        .split(' ')
        .map((digits, k) => [
          TYPES[dimension][digits.length],
          ...tagged([saveAll ? 0 : tag, entity + 1], k),
          ...digits,
        ]),
    )
    .map((numbers, k) => `${k + 1} ${numbers.join(' ')}`);
  const sections = [section('PhysicalNames', names), section('Nodes', nodes), section('Elements', elements)];
  const path = join(folder, `${++files}.msh`);
  writeFileSync(path, `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${sections.join('')}`);
  return path;
}

// Four squares:  7 8 9
//                4 5 6
//                1 2 3
const GRID = [0, 1, 2].flatMap((y) => [0, 1, 2].map((x) => [x, y, 0]));
const PLATE = [2, 9, 'plate', '1254 2365 4587 5698'];
const material = { young: 1, poisson: 0 };
const modelOf = (mesh, more = {}) => ({ plane: 'stress', bodies: [{ name: 'b', mesh, material, ...more }] });
const heldAt = (on) => ({ supports: [{ on, displacement: [0, 0] }] });

async function placesOf(model, name) {
  const [{ mesh }] = (await prepare(model)).bodies;
  return nodesNamed(mesh, [name])
    .map((node) => pointOf(mesh, node).join())
    .sort();
}

describe('under refinement', () => {
  test('neighbouring points stay points', async () => {
    const model = modelOf({ file: meshFile(GRID, [[0, 1, 'pins', '1 2 3'], PLATE]), refine: 2 });
    expect(await placesOf(model, 'pins')).toEqual(['0,0', '1,0', '2,0']);
    expect((await prepare(model)).warnings).toEqual([]);
  });

  const CORNERS = ['0 0 0', '1 0 0', '0 1 0', '0 0 1', '0 0 -1'].map((point) => point.split(' '));
  test.each([
    ['a curve of one edge', [1, 1, 'held', '12'], 5],
    ['a curve round the corner of a triangle', [1, 1, 'held', '21 13'], 9],
    ['the rim of a triangle', [1, 1, 'held', '12 23 31'], 12],
    ['an inner face', [2, 1, 'held', '123'], 15],
  ])('%s gains the nodes on it, and no others', async (_, group, count) => {
    const mesh = { file: meshFile(CORNERS, [group, [3, 1, 'solid', '1234 1325']]), refine: 2 };
    expect(await placesOf({ bodies: [{ name: 'b', mesh, material }] }, 'held')).toHaveLength(count);
  });
});

test('a name stands for all groups that bear it', async () => {
  const file = meshFile(GRID, [[0, 1, 'held', '3'], [0, 2, 'held', '9'], [1, 3, 'held', '14'], PLATE]);
  expect(await placesOf(modelOf({ file, refine: 1 }), 'held')).toEqual(['0,0', '0,0.5', '0,1', '2,0', '2,2']);
});

test('a group that is partly inside is held whole, and a load on it draws a warning', async () => {
  const file = meshFile(GRID, [[1, 1, 'bent', '14 45'], PLATE]);
  expect(await placesOf(modelOf({ file }), 'bent')).toEqual(['0,0', '0,1', '1,1']);
  expect((await prepare(modelOf({ file }, heldAt('bent')))).warnings).toEqual([]);
  expect((await prepare(modelOf({ file }, { loads: [{ on: 'bent', pressure: 1 }] }))).warnings).toEqual([
    expect.stringMatching(/^bodies\[0\].loads\[0\].on: .*1 lie inside the body/),
  ]);
});

test.each([
  ['two dimensions', [0, 1, 'pin', '9'], [1, 1, 'left', '14'], /the curves of group 1 \("left"\), and not .* points/],
  ['a name', [1, 1, 'right', '36'], [1, 2, '1', '14'], /the curves of group 2 \("1"\), and not .* group 1/],
])('a number that is also used by %s stands for one group, and says which', async (_, other, meant, message) => {
  const model = modelOf({ file: meshFile(GRID, [other, meant, PLATE]) }, heldAt(1));
  expect(await placesOf(model, '1')).toEqual(['0,0', '0,1']);
  expect((await prepare(model)).warnings).toEqual([expect.stringMatching(message)]);
});

describe('a file whose groups -save_all has emptied', () => {
  const file = meshFile(GRID, [[1, 2, 'left', '14 47'], [1, 1, 'xmax', '36 69'], PLATE], { saveAll: true });
  const floor = { plane: { point: [0, 0], normal: [1, 0] } };

  test.each([
    ['a support', modelOf({ file }, heldAt('LEFT'))],
    ['a load', modelOf({ file }, { loads: [{ on: 'xmax', pressure: 1 }] })],
    ['a contact', { ...modelOf({ file }), contacts: [{ slave: 'b.left', master: floor }] }],
    ['a body', modelOf({ file, group: 'plate' })],
  ])('refuses a name in %s, and says why', async (_, model) => {
    await expect(prepare(model)).rejects.toThrow(/is empty.*-save_all.*in format 4.1/);
  });

  test('still offers its entities by number, with a warning', async () => {
    expect(await placesOf(modelOf({ file }), '1')).toEqual(['0,0', '0,1', '0,2']);
    expect((await prepare(modelOf({ file }))).warnings).toEqual([expect.stringMatching(/geometric entities/)]);
  });
});

describe('a file in format 2.2 without groups or names', () => {
  const file = meshFile(
    GRID,
    [
      [1, 2, '', '14 47'],
      [2, 9, '', PLATE[3]],
    ],
    { saveAll: true },
  );
  const doubt = { code: 'doubtful-mesh', message: expect.stringMatching(/geometric entity.*-save_all/) };

  test.each([
    ['a boundary by number', modelOf({ file }, heldAt(1)), [doubt]],
    ['cells by number', modelOf({ file, group: 2 }), [doubt]],
    ['no number', modelOf({ file }, heldAt('xmin')), []],
  ])('warns if a number is used: %s', async (_, model, diagnostics) => {
    expect((await prepare(model)).diagnostics).toEqual(diagnostics);
  });
});

describe('one part of a split mesh warns', () => {
  const warning = expect.stringMatching(/only partition 2 .*-part_split/);

  test('in format 2.2', async () => {
    const warningsOf = async (partitionOf) =>
      (await prepare(modelOf({ file: meshFile(GRID, [PLATE], { partitionOf }) }))).warnings;
    expect(await warningsOf(() => 2)).toEqual([warning]);
    expect(await warningsOf((k) => 1 + (k % 2))).toEqual([]);
  });

  test('in format 4.1', async () => {
    const file = join(import.meta.dirname, 'meshes/split/part-2.msh');
    expect((await prepare(modelOf({ file }))).warnings).toEqual([warning]);
  });
});

describe('a plane mesh', () => {
  const upright = {
    file: meshFile(
      GRID.map(([a, b]) => [a, 0, b]),
      [PLATE],
    ),
  };
  const box = { box: { min: [0, 0], max: [1, 1], cells: [1, 1], element: 'quad4' } };

  test.each([upright, box])('has no z, and says that y is meant (%#)', async (mesh) => {
    const { diagnostics } = await prepare(modelOf(mesh, { loads: [{ on: 'xmax', pressure: '10 z' }] }));
    const message = expect.stringMatching(/^bodies\[0\].loads\[0\].pressure: "10 z" reads z, which is 0.*Write y/);
    expect(diagnostics).toContainEqual({ code: 'doubtful-input', message });
    await expect(prepare(modelOf(mesh, heldAt('zmax')))).rejects.toThrow(/Did you mean "ymax"/);
  });

  test.each([
    ['xz', ([a, b]) => [2 * a, 5, b]],
    ['yz', ([a, b]) => [5, 2 * a, b]],
  ])('in the %s plane is solved in it', async (plane, place) => {
    const file = meshFile(GRID.map(place), [PLATE]);
    const pulled = { ...heldAt('xmin'), loads: [{ on: 'xmax', traction: [0.001, 0] }] };
    const { maxDisplacement, warnings } = await solve(modelOf({ file }, pulled));
    expect(maxDisplacement).toBeCloseTo(0.004, 12);
    expect(warnings).toEqual([expect.stringContaining(`in the ${plane} plane`)]);
    expect(inspectMesh(file).measure).toBeCloseTo(8, 12);
  });

  test('that is tilted is told how to turn', async () => {
    const tilted = GRID.map(([x, y]) => [x, y, x]);
    await expect(prepare(modelOf({ file: meshFile(tilted, [PLATE]) }))).rejects.toThrow(/Rotate/);
  });
});

describe('bodies that share nodes', () => {
  const file = meshFile(GRID, [
    [1, 1, 'part', '45'],
    [2, 1, 'lower', '1254 2365'],
    [2, 2, 'upper', '4587 5698'],
    [2, 3, 'sw', '1254'],
    [2, 4, 'se', '2365'],
    [2, 5, 'ne', '5698'],
  ]);
  const body = (group, more) => ({ name: group, mesh: { file, group, ...more }, material });
  const halves = [body('lower'), body('upper', { file: `${folder}/./${files}.msh`, refine: 1 })];
  const contact = (slave, master) => ({ slave, master });

  test.each([
    ['no contact', halves, [], [/"lower" and "upper" share 3 nodes .* at \(0, 1\).* Add a contact/]],
    ['a contact elsewhere', halves, [contact('upper.ymax', 'lower.ymin')], [/share 3 nodes/]],
    ['a contact on a part', halves, [contact('upper.part', 'lower.ymax')], [/share a node .* at \(2, 1\)/]],
    ['a contact', halves, [contact('upper.ymin', 'lower.surface')], []],
    ['a warp that parts them', [body('lower'), body('upper', { warp: ['x', 'y + 1'] })], [], []],
    [
      'a third body between them',
      [body('sw'), body('se'), body('ne')],
      [contact('sw.xmax', 'se.xmin'), contact('ne.ymin', 'se.ymax')],
      [],
    ],
  ])('with %s', async (_, bodies, contacts, patterns) => {
    const { diagnostics } = await prepare({ plane: 'stress', bodies, contacts });
    const messages = diagnostics.filter(({ code }) => code === 'shared-nodes').map(({ message }) => message);
    expect(messages).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  });
});

test('the model of an explorer keeps the warnings of its mesh file, but not its path', async () => {
  const groups = [
    [1, 1, 'bent', '14 45'],
    [2, 1, 'lower', '1254 2365'],
    [2, 2, 'upper', '4587 5698'],
  ];
  const file = meshFile(
    GRID.map(([a, b]) => [a, 0, b]),
    groups,
  );
  const bodies = ['lower', 'upper'].map((group) => ({ name: group, mesh: { file, group }, material }));
  const model = { plane: 'stress', bodies };
  const sent = JSON.stringify(await withInlineMeshes(model));
  const { diagnostics } = await prepare(JSON.parse(sent));
  expect(diagnostics.map(({ code }) => code)).toEqual(['doubtful-mesh', 'doubtful-mesh', 'shared-nodes']);
  expect(diagnostics).toEqual((await prepare(model)).diagnostics);
  expect(sent).not.toContain('.msh');
});
