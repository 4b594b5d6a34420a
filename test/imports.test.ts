// ESLint's rule against cycles does not follow imports of types. This test does.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { packagePath } from '../src/node/package-root.js';

/** The files of ours that a file imports in any way. */
function importsOf(name, text) {
  const specifiers = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
  return specifiers
    .filter((specifier) => specifier.startsWith('.'))
    .map((specifier) => join(dirname(name), specifier).replace(/(\.js)?$/, '.ts'));
}

/** `sources` are pairs of a file's name and its text. */
function cyclesIn(sources) {
  const graph = new Map(sources.map(([name, text]) => [name, importsOf(name, text)]));
  const finished = new Set();
  const cycles = [];
  function visit(name, trail) {
    if (trail.includes(name)) {
      cycles.push([...trail.slice(trail.indexOf(name)), name].join(' → '));
    } else if (!finished.has(name)) {
      for (const next of new Set(graph.get(name))) visit(next, [...trail, name]);
      finished.add(name);
    }
  }
  for (const name of graph.keys()) visit(name, []);
  return cycles;
}

test('a cycle is found through a type import, a re-export and a dynamic import', () => {
  const sources = [
    ['a.ts', "import type { B } from './b.js';"],
    ['b.ts', "export type { B } from './c.js';"],
    ['c.ts', "await import('./a.js');"],
  ];
  expect(cyclesIn(sources)).toEqual(['a.ts → b.ts → c.ts → a.ts']);
});

test('the source has no import cycle', () => {
  const names = readdirSync(packagePath('src'), { recursive: true }).filter((name) => name.endsWith('.ts'));
  expect(names).toContain('index.ts');
  expect(cyclesIn(names.map((name) => [name, readFileSync(packagePath('src', name), 'utf8')]))).toEqual([]);
});
