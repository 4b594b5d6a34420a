// Problem files as people type and save them.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, prepare } from '../../src/index.js';
import { readProblem, readResult } from '../../src/node/io.js';
import { changed, pressedBlocks } from '../models.js';
import { scratchFolder } from '../notebook/fixtures.js';

const path = join(scratchFolder(), 'problem.json');
const model = JSON.parse(JSON.stringify(pressedBlocks({ element: 'quad4' })).replaceAll('upper', 'pièce // a, }'));
const text = JSON.stringify(model, null, 2);

function read(contents) {
  writeFileSync(path, contents);
  return readProblem(path);
}

test.each([
  ['comments', `// A block\n${text.replace('"bodies"', '/* one "body" */ "bodies"')} // the end`],
  ['comments that end in CR', `// A block\n${text}`.replaceAll('\n', '\r')],
  ['trailing commas', text.replace(/\n(\s*[}\]])/g, ',\n$1')],
  ['spaces that do not break', text.replaceAll('  ', '\u00A0\u00A0')],
  ['Latin-1', Buffer.from(text, 'latin1')],
])('a file with %s holds the same model', async (_, contents) => {
  expect(await read(contents)).toEqual(model);
});

test.each([
  ['twice', '"young": 5, "young": 100', /line \d+, column \d+, the key "young" stands a second time/],
  ['in two spellings', '"Young": 5, "young": 100', /^bodies\[0\].material: The key "young" stands twice/],
])('of a key that stands %s the last counts, with a warning', async (_, entries, message) => {
  const twice = await read(text.replace('"young": 100', entries));
  const { bodies, diagnostics } = await prepare(structuredClone(twice));
  expect(bodies[0].material).toEqual((await prepare(model)).bodies[0].material);
  expect(diagnostics).toEqual([{ code: 'doubtful-input', message: expect.stringMatching(message) }]);
});

test('a doubtful formula draws a warning with its place', async () => {
  const doubtful = changed(model, 'bodies.0.loads', [{ on: 'ymax', pressure: 'x/2 y' }]);
  const message = expect.stringMatching(/^bodies\[0\].loads\[0\].pressure: In the formula "x\/2 y"/);
  expect((await prepare(doubtful)).diagnostics).toEqual([{ code: 'doubtful-input', message }]);
});

test.each([
  ["{ 'plane': 1 }", /column 3: .*straight double quotes/],
  ['{ "file": "meshes\\lug.msh" }', /invalid escape character. In a path, write \//],
  ['{ "young": .5 }', /Write numbers as 0.5/],
  ['{ "poisson": 0,3 }', /Write numbers as 0.5/],
  ['{ "young": 210 GPa }', /between double quotes/],
  ['{ "smooth": True }', /in lower case/],
  ['# A block\n{}', /Start a comment with \/\//],
  ['{ "young": NaN }', /Give a finite number/],
  ['```json\n{}\n```', /Remove the lines/],
  ['{} {}', /end of file expected/],
  ['// Nothing yet', /value expected/],
  ['{ "__proto__": { "bodies": [] } }', /No key "__proto__"|bodies: This is missing/],
])('%j is refused with the remedy', async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test.each([
  ['lists', `{ "bodies": ${'['.repeat(1e5)}${']'.repeat(1e5)} }`],
  ['objects that never end', '{ "a": '.repeat(1e5)],
])('%s, nested 100,000 deep, are refused by the limit', async (_, contents) => {
  await expect(read(contents)).rejects.toThrow(/nested deeper than the limit of 200/);
  expect(() => readResult(path)).toThrow(InputError);
});
