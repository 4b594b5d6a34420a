import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import UPNG from 'upng-js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { launchChromium } from '../../src/workbook/previews/chromium.js';
import { FIGURE_MIME } from '../../src/views/mime.js';
import { code, scratchFolder, stickslip, writeNotebook } from '../notebook/fixtures.js';
import { GALLERY, HOSTILE, MANY_SCENES } from './gallery.js';
import { expectPlotsDrawn, watchedPage } from './pages.js';

const folder = scratchFolder();
const shipped = existsSync(packagePath('notebooks'))
  ? readdirSync(packagePath('notebooks'))
      .filter((name) => name.endsWith('.ipynb'))
      .map((name) => packagePath('notebooks', name))
  : [];
const sources = [
  writeNotebook(join(folder, 'gallery.ipynb'), GALLERY),
  writeNotebook(join(folder, 'scenes.ipynb'), MANY_SCENES),
  ...shipped,
];

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

describe('the exported workbook', () => {
  let report;
  beforeAll(async () => {
    const { status, stdout, stderr } = await stickslip(['workbook', '--json', ...sources], { cwd: folder }).ended;
    expect(status, stderr).toBe(0);
    report = JSON.parse(stdout);
  });

  async function open(path, viewport?) {
    const watched = await watchedPage(browser, pathToFileURL(join(folder, 'out/workbook/')).href, viewport);
    watched.page.on('requestfailed', (request) => watched.problems.push(`missing: ${request.url()}`));
    await watched.page.goto(pathToFileURL(path).href);
    return watched;
  }

  test.each(sources.map((source, index) => [source.slice(source.lastIndexOf('/') + 1), index]))(
    'draws every plot and formula of %s, offline',
    async (_, index) => {
      const { page, problems } = await open(report.notebooks[index].page);
      expect(await expectPlotsDrawn(page)).toBe(report.notebooks[index].figures);
      expect(await page.locator('.katex-error').allTextContents()).toEqual([]);
      const untypeset = await page.locator('.prose').evaluateAll((sections) =>
        sections.flatMap((section) => {
          const copy = section.cloneNode(true);
          for (const element of copy.querySelectorAll('.katex, code')) element.remove();
          return copy.textContent.match(/.*\$.*\\.*/g) ?? [];
        }),
      );
      expect(untypeset).toEqual([]);
      expect(problems).toEqual([]);
      await page.close();
    },
  );

  test('leads from the index to a page with math in its own fonts, coloured code and text kept as text', async () => {
    const { page, problems } = await open(report.index);
    expect(await page.locator('main').innerText()).toContain(HOSTILE);
    await page.locator('main').getByRole('link', { name: 'A gallery of outputs' }).click();
    await page.locator('.katex-display').waitFor();
    expect(await page.locator('main .katex').count()).toBe(4);
    expect(await page.evaluate(async () => (await document.fonts.load('1em KaTeX_Main')).length)).toBe(1);
    expect(await page.locator('.hljs-keyword').first().innerText()).toBe('import');
    expect(await page.getByRole('cell', { name: HOSTILE, exact: true }).count()).toBe(1);
    expect(problems).toEqual([]);
    await page.close();
  });

  test('shows all of each figure on a phone, with its legend', async () => {
    const { page, problems } = await open(report.notebooks[0].page, { width: 380, height: 700 });
    for (const plot of await page.locator('stickslip-plot').all()) {
      await plot.scrollIntoViewIfNeeded();
      await plot.and(page.locator('[data-state=drawn]')).waitFor();
    }
    const parts = page.locator('stickslip-plot :is(.legendtext, .gtitle)');
    const edges = await parts.evaluateAll((all) => all.map((part) => part.getBoundingClientRect().right));
    expect(edges.length).toBeGreaterThan(4);
    expect(Math.max(...edges)).toBeLessThanOrEqual(380);
    expect(problems).toEqual([]);
    await page.close();
  });

  test('fits a phone, where the contents unfold on request', async () => {
    for (const path of [report.index, report.notebooks[0].page]) {
      const { page } = await open(path, { width: 380, height: 700 });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(380);
      const link = page.locator('nav').getByRole('link', { name: 'Many scenes' });
      expect(await link.isVisible()).toBe(false);
      await page.locator('nav label').click();
      expect(await link.isVisible()).toBe(true);
      await page.close();
    }
  });
});

test('--update writes a notebook back with a small picture of each figure, and no local path', async () => {
  const path = writeNotebook(join(folder, 'update/gallery.ipynb'), [...GALLERY, code('console.log(process.cwd());')]);
  const large = writeNotebook(join(folder, 'update/large.ipynb'), [code(`console.log('x'.repeat(2e6));`)]);
  const { status, stderr } = await stickslip(['workbook', '--update', path, large, '--out', 'updated'], { cwd: folder })
    .ended;
  expect(status, stderr).toBe(0);
  expect(stderr.match(/^warning: .*/gm)).toEqual([expect.stringMatching(/large.ipynb: It takes 2.00 MB/)]);

  const outputs = JSON.parse(readFileSync(path, 'utf8')).cells.flatMap((cell) => cell.outputs ?? []);
  expect(outputs.at(-1).text).toEqual(['./update\n']);
  const pictures = outputs.filter(({ data }) => data?.[FIGURE_MIME]).map(({ data }) => data['image/png']);
  expect(pictures).toHaveLength(4);
  for (const picture of pictures) {
    const image = UPNG.decode(new Uint8Array(Buffer.from(picture, 'base64')).buffer);
    const pixels = new Uint32Array(UPNG.toRGBA8(image)[0]);
    expect([image.width, image.height]).toEqual([760, 380]);
    expect(pixels.filter((pixel) => pixel !== pixels[0]).length).toBeGreaterThan(3000);
    expect(picture.length).toBeLessThan(60_000);
  }
});
