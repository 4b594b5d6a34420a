// The parts of the live pages that need no browser. test/browser/live.test.ts has the rest.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { algorithmCell } from '../../src/views/algorithm.js';
import { readNotebook } from '../../src/workbook/ipynb-read.js';
import { namesIn } from '../../src/workbook/live/compiler/names.js';
import { editsBetween, withEdits } from '../../src/workbook/live/edits.js';
import { dependencesOf, ownersAmong, signaturesOf } from '../../src/workbook/live/needs.js';

const dependences = (sources) => dependencesOf(sources.map(namesIn));

test.each([
  ['the cell that declares a name', ['const a = 1', 'const b = 2', 'a'], [0]],
  ['the last declaration only', ['const a = 1', 'const { a } = { a: 2 }', '({ a })'], [1]],
  ['a type', ['interface A {}', 'let a: A'], [0]],
  ['no cell for a property, a parameter or a local', ['const a = 1', 'x.a; ({ a: 1 }); (a) => a; { let a; a; }'], []],
  ['those that change it', ['const a = []', 'a.push(1)', 'a[0].x++', 'a.map(String)', 'a'], [0, 1, 2]],
  ['those that assign to it', ['let a, b', '[a, b] = [1, 2]', 'Object.assign(a, {})', 'f([a])', 'a'], [0, 1, 2]],
  ['no change before a new declaration', ['let a', 'a = 1', 'let a', 'a'], [2]],
  ['one that changes it through a function', ['const a = []; const add = () => a.push(1)', 'add()', 'a'], [0, 1]],
  ['what a function reads when it is called', ['const a = 1', 'const f = () => a', 'const a = 2', 'f()'], [1, 2]],
  ['all that change an import', ["import { e } from 'x'; e.a = 1", "import { e } from 'x'; e.b = 1", 'e'], [0, 1]],
  ['no cell that only calculates', ["import * as math from 'mathjs'", 'math.add(1, 2)', 'math.pi'], [0]],
  ['the cell that saves a file', ["await save('a.json', '')", "await save('b', '')", "readResult('a.json')"], [0]],
  ['the cell that expects warnings', ['expectWarnings({})', 'await solve()'], [0]],
  ['a name that every object has', ['const constructor = 1', 'toString; constructor'], [0]],
])('a cell needs %s', (_, sources, needs) => {
  expect(dependences(sources).at(-1).needs).toEqual(needs);
});

test('an edit changes the signatures of its cell and of those that depend on it', () => {
  const signatures = (sources) => signaturesOf(sources, dependences(sources));
  const rest = ['const b = a', 'const c = 3', 'b'];
  const before = signatures(['const a = 1', ...rest]);
  expect(signatures(['const a = 2', ...rest]).map((each, k) => each !== before[k])).toEqual([true, true, false, true]);
  expect(signatures(['const a = 1', ...rest])).toEqual(before);
});

const WITH_ALGORITHMS = /^(0[1-6]|10)-.*ipynb$/;
test.each(readdirSync(packagePath('notebooks')).filter((name) => WITH_ALGORITHMS.test(name)))(
  'an edited algorithm takes no name away from the cells below it in %s',
  (file) => {
    const { cells } = readNotebook(packagePath('notebooks', file));
    const sources = cells.filter(({ cell_type }) => cell_type === 'code').map(({ source }) => source);
    const names = sources.map(namesIn);
    expect(sources.join()).toContain("showAlgorithm('");
    const taken = sources.flatMap((source, place) => {
      const algorithm = /^showAlgorithm\('(.*)'\)/.exec(source)?.[1];
      const declared = algorithm ? [...namesIn(algorithmCell(algorithm)).declares.keys()] : [];
      const isUsedFromAbove = (name) =>
        names.some(({ uses }, k) => {
          const owner = ownersAmong(names.slice(0, k)).get(name);
          return k > place && uses.has(name) && owner < place && names[owner].declares.get(name).kind !== 'import';
        });
      return declared.filter(isUsedFromAbove);
    });
    expect(taken).toEqual([]);
  },
);

describe('edits', () => {
  const notebook = (...sources) => sources.map((source, k) => ({ id: `cell-${k}`, source }));
  const published = notebook('a', 'b', 'c');
  const edited = [
    { id: 'cell-0', source: 'my a' },
    { id: 'cell-1', source: 'b', isDeleted: true },
    { id: 'own', source: 'mine' },
    published[2],
  ];
  function after(cells) {
    const restored = withEdits(cells, JSON.parse(JSON.stringify(editsBetween(published, edited))));
    const shown = restored.cells.filter(({ isDeleted }) => !isDeleted);
    return [shown.map(({ source }) => source.replace(/^\/\/ Your version.*\n/, 'kept: ')), restored.remarks.length];
  }

  test('come back as they were', () => expect(after(published)).toEqual([['my a', 'mine', 'c'], 0]));

  test('follow their cells when those get other ids', () => {
    expect(after(notebook('new', 'a', 'b', 'c'))).toEqual([['new', 'my a', 'mine', 'c'], 0]);
  });

  test('of two cells with one text do not overwrite each other', () => {
    const edits = editsBetween(notebook('a', 'a'), notebook('first', 'second'));
    expect(withEdits(notebook('new', 'a', 'a'), edits).cells.map(({ source }) => source)).toEqual([
      'new',
      'first',
      'second',
    ]);
  });

  test('are kept beside cells that have changed, with a remark', () => {
    expect(after(notebook('A', 'B', 'c'))).toEqual([['A', 'kept: my a', 'B', 'mine', 'c'], 2]);
  });

  test('are kept at the end if their cells are gone, with a remark', () => {
    expect(after([{ id: 'other', source: 'z' }])).toEqual([['z', 'kept: my a', 'mine'], 2]);
  });
});
