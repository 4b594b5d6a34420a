// The committed page takes half an hour to make, so it is held against the sources that it quotes.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { readPublished } from '../../src/papers/published.js';
import { PAPERS } from '../../src/papers/all.js';

const page = readFileSync(packagePath('docs/reproduction.md'), 'utf8');

test.each([...new Set(PAPERS.map(({ name }) => name))])('the page has all of %s, with none skipped', (name) => {
  const lines = (ending) => readPublished(name, ending).trim().split('\n');
  expect(lines('md').filter((line) => !page.includes(line))).toEqual([]);
  const counts = page.split(`(#${name}) | `)[1].split(' | ', 7).map(Number);
  expect([counts.reduce((a, b) => a + b), counts.at(-1)]).toEqual([lines('csv').length - 1, 0]);
});

test('every count that can differ from its paper has a cause to show', () => {
  const measures = PAPERS.flatMap(({ measures }) => Object.entries(measures));
  expect(measures.filter(([, { kind, note }]) => kind !== 'dimension' && !note)).toEqual([]);
});
