// Editing and running cells in the exported pages.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { solve } from '../../src/node/index.js';
import { examplePath, readFclib, readProblem } from '../../src/node/io.js';
import { packagePath } from '../../src/node/package-root.js';
import { motyckova } from '../../src/node/papers.js';
import { launchChromium } from '../../src/workbook/previews/chromium.js';
import { code, scratchFolder, stickslip, text, writeNotebook } from '../notebook/fixtures.js';
import { openLive, PATIENCE } from './live-page.js';

const folder = scratchFolder();
const printing = (source, printed) => ({
  ...code(source),
  outputs: [{ output_type: 'stream', name: 'stdout', text: printed }],
});
const CELLS = [
  text('# Small'),
  code(`import { prepare, solve, sweep } from 'stickslip';
import { contactStress } from 'stickslip/figures';
import { examplePath, readFclib, readProblem, save, toFclib, toVtu } from 'stickslip/files';
import { explore, show } from 'stickslip/notebook';
import { motyckova } from 'stickslip/papers';`),
  code('const a = 6;\nfunction check(x: number) {\n  if (x < 0) throw new RangeError("negative");\n}'),
  printing(`console.log('apart');`, 'stored apart'),
  printing('console.log(a * 7);', 'stored 42'),
];

async function publish(...paths) {
  const { status, stderr } = await stickslip(['workbook', '--stored', ...paths], { cwd: folder }).ended;
  expect(status, stderr).toBe(0);
}

let browser;
let reader;
async function open(name = 'small') {
  reader = await openLive(browser, name.startsWith('http') ? name : join(folder, `out/workbook/${name}.html`));
  return reader;
}
const stale = () =>
  reader.page.locator('.cell[data-stale]').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
const sources = () => reader.page.locator('.cell:visible :is(.source > pre, .cm-content)').allInnerTexts();

beforeAll(async () => {
  browser = await launchChromium();
  await publish(writeNotebook(join(folder, 'small.ipynb'), CELLS), packagePath('notebooks/01-motyckova-kucera.ipynb'));
});
afterEach(async () => {
  await reader.page.close();
  expect(reader.problems).toEqual([]);
});
afterAll(() => browser.close());

test('reading loads no editor; the keyboard alone edits and runs a cell, after those that it needs', async () => {
  const { page, cell, button, ending, outputs } = await open();
  const scripts = await page.locator('script[src]').evaluateAll((all) => all.map(({ src }) => src.split('/').at(-1)));
  expect(scripts.sort()).toEqual(['explorer.js', 'plot-element.js', 'plotly.js', 'reader.js']);

  await button('Edit cell 4').press('Enter');
  await page.getByRole('textbox', { name: 'Code of cell 4' }).press('Control+End');
  await page.keyboard.insertText('\n({ a, list: Float64Array.of(1) })');
  expect(await ending(() => page.keyboard.press('Shift+Enter'))).toMatch(/^Finished/);
  expect(await outputs(4)).toBe('42\n{ a: 6, list: Float64Array(1) [ 1 ] }');
  const states = await Promise.all([1, 2, 3].map((number) => cell(number).getAttribute('data-state')));
  expect([states, await outputs(3)]).toEqual([[null, 'ran', null], 'stored apart']);
});

test('an edit marks the outputs that depend on it, until they are made again', async () => {
  const { write, run, button } = await open();
  await write(2, 'const a = 10;');
  await expect.poll(stale, PATIENCE).toEqual(['Cell 4']);
  expect(await run(4)).toBe('70');
  await expect.poll(stale, PATIENCE).toEqual([]);
  await button('Revert cell 2').click();
  await expect.poll(stale, PATIENCE).toEqual(['Cell 4']);
  expect(await run(4)).toBe('42');
});

test('after a reload, the stored output of an edited cell is marked before the compiler has started', async () => {
  const { page, write } = await open();
  await write(3, 'console.log(1);');
  await page.addInitScript('Worker.prototype.postMessage = () => {};');
  await page.reload();
  await expect.poll(stale, PATIENCE).toEqual(['Cell 3']);
});

test("a beginner's slips are answered with their remedies", async () => {
  const { run } = await open();
  expect(await run(1, 'console.log(a, { a }, check);')).toBe(
    ['a', 'check']
      .map((name) => `Line 1: '${name}' comes from cell 2, and a cell knows only the names above it.`)
      .join('\n'),
  );
  expect(await run(1, 'document.title')).toBe('Line 1: Cells have no document. Use show or console.log for output.');
  const imports = `import { solve } from 'stickslip'; import { show } from 'stickslip/notebook';`;
  expect(await run(1, `${imports}\nshow([1, 2]);\nshow(solve(null));`)).toMatch(
    /^Line 2: show takes .* console.log for the rest.\nLine 3: show takes .* await before the promise.$/,
  );
  expect(await run(1, 'Promise.resolve(1)')).toBe('This is a promise. Put await before it to get its value.');
});

test('deleting a cell marks the outputs that were made with it', async () => {
  const { run, write, button } = await open();
  await write(3, 'const a = 1;');
  expect(await run(4)).toBe('7');
  await button('Delete cell 3').click();
  await expect.poll(stale, PATIENCE).toEqual(['Cell 3']);
});

test('cells mean what they mean in the kernel', async () => {
  const cells = [
    `import { from, op } from 'arquero';\nimport * as math from 'mathjs';\nlet count = 1\nconst size = 3;\nenum Law { Tresca, Coulomb }`,
    'interface Box { size: number }\nconst boxed = (): Box => ({ size });\nclass Counter { next() { return ++count; } }\ncount += 10',
    'const size = 4;\nconst [first, { deep }] = await Promise.resolve([new Counter().next(), { deep: Law.Coulomb }] as const);',
    `console.log('%d and', first, deep, boxed(), count, new Map([[1, { a: [1n] }]]));\nconsole.error(math.det([[1, 2], [3, 4]]));`,
    'from([{ x: 1 }, { x: 2 }]).derive({ y: (d) => op.sqrt(d.x) })',
  ];
  const path = writeNotebook(join(folder, 'meaning.ipynb'), cells.map(code));
  expect((await stickslip(['workbook', path], { cwd: folder }).ended).status).toBe(0);
  const { page, button, ending } = await open('meaning');
  const shown = () => page.locator('.outputs').allInnerTexts();
  const inKernel = await shown();
  expect(inKernel[3]).toContain('12 and 1 { size: 4 } 12');
  expect(await ending(() => button('Run all').click())).toMatch(/^Finished/);
  expect(await shown()).toEqual(inKernel);
});

test('errors name the line of the cell', async () => {
  const { run, status } = await open();
  expect(await run(4, 'type T = number;\n\nconst x: T = -1;\ncheck(\n  x,\n);')).toBe(
    'RangeError: negative\n    at line 3 of cell 2\n    at line 4 of this cell',
  );
  expect(await status.innerText()).toBe('Cell 4 failed.');
  expect(await run(4, `await null;\nawait solve({ bodies: [] });`)).toMatch(
    /^InputError: bodies.*\n +at line 2 of this cell$/,
  );
  expect(await run(4, `1;\nthrow 'text';`)).toBe('Error: text\n    at line 2 of this cell');
  expect(await run(4, `1;\na = 2;\nimport 'x';\nimport fs from 'node:fs';`)).toMatch(
    /^Line 2: .*constant.\nLine 4: A page has no module 'node:fs'/,
  );
  expect(await run(4, `1;\nif (a) {`)).toBe("Line 2: '}' expected.");
  expect(await run(4, `const m = { plane: 'strain', bodies: [] };\nawait solve(m);`)).toMatch(
    /^Line 2: .*const x: Model[^\n]*$/,
  );
});

test('the editor completes, describes and underlines', async () => {
  const { page, cell, write } = await open();
  await write(4, `await solve(motyckova.benchmark({ m: 15 }), { rhoFactor: 'x' });\n`);
  expect(await cell(4).locator('.cm-lintRange-error').innerText()).toBe('rhoFactor');
  await cell(4).getByText('rhoFactor').hover();
  expect(await page.locator('.description').innerText()).toContain('ρ as a multiple of 1/σ_max');
  await page.keyboard.type(`solve(null, { method: 'active-set-t`);
  await expect.poll(() => page.getByRole('option').allInnerTexts(), PATIENCE).toEqual(['active-set-tresca']);
});

test('Stop ends an endless loop, and the page runs on', async () => {
  const { cell, button, write, ending, outputs, run } = await open();
  for (const loop of [
    'for (;;);',
    'for (;;) console.log(a);',
    'for (;;) show("again");',
    'await new Promise(() => 0);',
  ]) {
    await write(3, `console.log(${JSON.stringify(loop)});\n${loop}`);
    await button('Run cell 3').click();
    await expect.poll(() => outputs(3), PATIENCE).toContain(loop);
    await button('Run cell 4').click();
    expect(await ending(() => button('Stop').click())).toBe('Stopped.');
    expect([await outputs(3), await cell(4).locator('.state').innerText()]).toEqual([
      expect.stringMatching(/Interrupted$/),
      'Not run',
    ]);
    expect(await run(4)).toBe('42');
  }
});

test('long work shows its progress', async () => {
  const { cell, button, write, ending } = await open();
  await write(4, `for (;;) await solve(motyckova.benchmark({ m: 90 }), { method: 'mprgp' });`);
  await button('Run cell 4').click();
  await cell(4)
    .locator('.state', { hasText: /mprgp: step \d+/ })
    .getByRole('progressbar')
    .waitFor();
  expect(await ending(() => button('Stop').click())).toBe('Stopped.');
});

test('figures, models, solutions and explorers are shown', async () => {
  const { cell, run } = await open();
  const source = `const model = motyckova.benchmark({ m: 15 });
const solution = await solve(model);
show(model, contactStress(solution), 'So $x^2$');
await explore(model, { rhoFactor: [1, 2] }, { method: 'snm' });
solution`;
  expect(await run(4, source)).toMatch(/status\s+converged/);
  await cell(4).locator('stickslip-explorer').scrollIntoViewIfNeeded();
  await cell(4).locator('stickslip-explorer[data-state=solved]').waitFor();
  await expect.poll(() => cell(4).locator('stickslip-plot[data-state=drawn], .katex').count(), PATIENCE).toBe(3);
});

test('a dropped Gmsh file is solved, and its VTU is downloaded', async () => {
  const { page, run, write, button, downloaded } = await open();
  const problem = readFileSync(examplePath('lug.json'), 'utf8').replaceAll('lug.msh', 'meshes/mine.msh');
  const source = `await save('out/mine.vtu', toVtu(await solve(await readProblem('mine.json'))));`;
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'mine.json', mimeType: 'text/plain', buffer: Buffer.from(problem) });
  expect(await run(4, source)).toMatch(/meshes\/mine.msh: No such file. Drop it onto the page/);

  const dataTransfer = await page.evaluateHandle(
    (mesh) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([mesh], 'mine.msh'));
      return transfer;
    },
    readFileSync(examplePath('lug.msh'), 'utf8'),
  );
  await page.getByRole('textbox').dispatchEvent('drop', { dataTransfer });
  await page.getByRole('alert').getByText('Added mine.msh').waitFor();
  const vtu = await downloaded(() => button('Run cell 4').click());
  const { unknowns } = await solve(await readProblem(examplePath('lug.json')));
  expect(vtu.name).toBe('mine.vtu');
  expect(String(vtu.bytes)).toMatch(new RegExp(`^<\\?xml[^]*NumberOfPoints="${unknowns / 2}"[^]*</VTKFile>`));

  await write(
    4,
    `const model = motyckova.benchmark({ m: 15, friction: { law: 'coulomb', coefficient: 0.3 } });
await save('beams.hdf5', await toFclib(await prepare(model), await solve(model)));`,
  );
  writeFileSync(join(folder, 'beams.hdf5'), (await downloaded(() => button('Run cell 4').click())).bytes);
  expect((await readFclib(join(folder, 'beams.hdf5'))).dimension).toBe(2);
});

test("an edit of MPRGP's source changes its count in the paper's table, and reverting it brings that back", async () => {
  const { page, cell, button, write, run, downloaded } = await open('01-motyckova-kucera');
  const numberOf = async (inner) =>
    (await page.locator('.cell').filter(inner).getAttribute('aria-label')).slice('Cell '.length);
  const algorithm = await numberOf({ has: page.locator('[data-algorithm=mprgp]') });
  const table = await numberOf({ hasText: 'const results = await runStudy' });
  expect(await cell(algorithm).locator('.algorithm pre').textContent()).toBe(
    readFileSync(packagePath('src/solvers/mprgp.ts'), 'utf8'),
  );
  // Our line stands beneath the paper's. Its entries are its name, the sizes, and then the products of MPRGP.
  const ourLine = cell(table).locator('table').first().locator('tbody tr').nth(1).locator('td');
  const products = async () => parseInt(await ourLine.nth(2).innerText());
  const { model, settings } = motyckova.study('small').find(({ labels }) => labels.variant === 'MPRGP');
  const inNode = await solve(model, settings);

  await cell(algorithm).getByRole('button', { name: 'Edit this algorithm' }).click();
  await expect.poll(stale, PATIENCE).toContain(`Cell ${table}`);
  const { cells } = JSON.parse(String((await downloaded(() => button('Download').click())).bytes));
  const sourceWith = (words) => cells.map(({ source }) => source.join('')).find((source) => source.includes(words));
  await write(algorithm, sourceWith('const Γ = 1;').replace('const Γ = 1;', 'const Γ = 30;'));
  const firstRow = sourceWith('const results =').replace('{ benchmark:', `{ rows: ['m = 150'], benchmark:`);
  expect(await run(table, firstRow)).toContain('"my mprgp" runs in place of mprgp');
  const edited = await products();

  await button(`Revert cell ${algorithm}`).click();
  expect(await run(table)).not.toContain('my mprgp');
  expect(await products()).toBe(inNode.products);
  expect(Math.abs(edited - inNode.products)).toBeGreaterThan(0);
});

test('edits survive a reload and a new build, download as a notebook that runs, and yield to Reset', async () => {
  const path = writeNotebook(join(folder, 'lasting.ipynb'), CELLS);
  await publish(path);
  const { page, button, write, downloaded } = await open('lasting');
  await write(2, 'const a = 5;');
  await button('Delete cell 3').click();
  await button('Add below cell 3').click();
  await write(4, `console.log('mine', a);`);
  const edited = await sources();
  expect(edited.slice(1)).toEqual(['const a = 5;', 'console.log(a * 7);', `console.log('mine', a);`]);
  await page.reload();
  await expect.poll(sources, PATIENCE).toEqual(edited);
  await expect.poll(stale, PATIENCE).toEqual(['Cell 3']);

  const { name, bytes } = await downloaded(() => button('Download').click());
  writeFileSync(join(folder, `my-${name}`), bytes);
  expect((await stickslip(['workbook', `my-${name}`, '--out', 'mine'], { cwd: folder }).ended).status).toBe(0);
  const ran = JSON.parse(readFileSync(join(folder, 'mine/my-lasting.ipynb'), 'utf8')).cells;
  expect(ran.map(({ outputs }) => outputs?.[0]?.text.join(''))).toEqual([
    undefined,
    undefined,
    undefined,
    '35\n',
    'mine 5\n',
  ]);

  await button('Reset').click();
  await expect.poll(sources, PATIENCE).toEqual(CELLS.slice(1).map(({ source }) => source));
  await button('Undo').click();
  await expect.poll(sources, PATIENCE).toEqual(edited);

  await publish(writeNotebook(path, CELLS.with(2, code('const a = 8;'))));
  await page.reload();
  await page.getByRole('alert').getByText('Your version is kept below it').waitFor();
  expect((await sources()).slice(1, 3)).toEqual(['const a = 8;', expect.stringMatching(/\nconst a = 5;$/)]);
});

test('a page runs from a subfolder of a plain server', async () => {
  const server = createServer(({ url }, response) =>
    readFile(join(folder, url)).then(
      (bytes) =>
        response.setHeader('content-type', `text/${url.split('.').at(-1).replace('js', 'javascript')}`).end(bytes),
      () => response.writeHead(404).end(),
    ),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    const { run } = await open(`http://127.0.0.1:${server.address().port}/out/workbook/small.html`);
    expect(await run(4, `(await solve(await readProblem(examplePath('cube.json')))).status`)).toMatch(/converged$/);
  } finally {
    server.close();
  }
});
