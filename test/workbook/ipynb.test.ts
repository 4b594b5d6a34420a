import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { readNotebook } from '../../src/workbook/ipynb-read.js';
import { FIGURE_MIME } from '../../src/views/mime.js';
import { withoutLocalPaths } from '../../src/workbook/previews/refresh.js';
import { serializeNotebook } from '../../src/workbook/ipynb-write.js';
import { InputError } from '../../src/runtime/errors.js';
import { code, notebookJson, scratchFolder, text } from '../notebook/fixtures.js';

const path = join(scratchFolder(), 'sample.ipynb');

function read(contents) {
  writeFileSync(path, contents);
  return readNotebook(path);
}

const sample = notebookJson([text(['# Hüeber’s ρ\r\n', 'cube']), code('1 + 1')]);

test.each([
  ['UTF-8', sample],
  ['a byte order mark', `\uFEFF${sample}`],
  ['CRLF', sample.replaceAll('\n', '\r\n')],
  ['UTF-16LE', Buffer.from(`\uFEFF${sample}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${sample}`, 'utf16le').swap16()],
])('a notebook saved with %s is read', (_, contents) => {
  expect(read(contents).cells.map(({ source }) => source)).toEqual(['# Hüeber’s ρ\ncube', '1 + 1']);
});

test.each([
  ['', /The file is empty/],
  ['{\n "cells": [,]}', /line 2, column 12/],
  ['[]', /the top level/],
  ['{"nbformat": 3, "worksheets": []}', /nbformat: expected 4/],
  [notebookJson([text('fine'), code(7)]), /cells\[1\].source: expected a string/],
  [sample.replace('"typescript"', '"python"'), /python notebook/],
  [Buffer.from(sample, 'latin1'), /not valid UTF-8/],
])('malformed notebook %# is refused, naming the file and the place', (contents, message) => {
  expect(() => read(contents)).toThrow(InputError);
  expect(() => read(contents)).toThrow(`${path}: `);
  expect(() => read(contents)).toThrow(message);
});

test('cells keep their ids, and get new ones where those are missing, invalid or repeated', () => {
  const cells = [undefined, 'cell-1', 'kept', 'kept', 'not valid'].map((id) => ({ ...text(''), id }));
  const ids = read(notebookJson(cells)).cells.map(({ id }) => id);
  expect(ids).toEqual(['cell-2', 'cell-1', 'kept', 'cell-4', 'cell-5']);
});

test('a written notebook reads back the same, with a line per line of source and one line per figure', () => {
  const notebook = read(notebookJson([{ ...text('a\nb'), metadata: { source: 'kept\nwhole' } }, code('')]));
  expect(read(serializeNotebook(notebook))).toEqual(notebook);

  const outputs = [{ output_type: 'display_data', metadata: {}, data: { [FIGURE_MIME]: { data: [{ y: [1, 2] }] } } }];
  const written = serializeNotebook({ ...notebook, cells: [{ ...code('x\ny'), id: 'a', outputs }] });
  expect(written).toContain(': {"data":[{"y":[1,2]}]}\n');
  expect(JSON.parse(written)).toMatchObject({ nbformat: 4, nbformat_minor: 5, cells: [{ source: ['x\n', 'y'] }] });
});

test('local paths are made relative, and names that only resemble them are not', () => {
  const here = process.cwd();
  expect(withoutLocalPaths(`${here}/a.msh, ${pathToFileURL(here)}/b.js`)).toBe('./a.msh, ./b.js');
  expect(withoutLocalPaths(`else${here}`)).toBe(`else${here}`);
});
