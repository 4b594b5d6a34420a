import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { solve } from '../../src/node/index.js';
import { launchChromium } from '../../src/workbook/previews/chromium.js';
import { scratchFolder, stickslip, writeNotebook } from '../notebook/fixtures.js';
import { BEAM_FACTORS, BEAMS, C_TAUS, CUBE, EXPLORERS, expectCountsOfNode, explorerOn } from './explorers.js';
import { watchedPage } from './pages.js';

const folder = scratchFolder();
let browser;
let page;
let problems;

beforeAll(async () => {
  const source = writeNotebook(join(folder, 'explorers.ipynb'), EXPLORERS);
  const { status, stdout, stderr } = await stickslip(['workbook', '--json', source], { cwd: folder }).ended;
  expect(status, stderr).toBe(0);
  browser = await launchChromium();
  ({ page, problems } = await watchedPage(browser, pathToFileURL(join(folder, 'out/workbook/')).href));
  await page.goto(pathToFileURL(JSON.parse(stdout).notebooks[0].page).href);
});
afterAll(() => browser?.close());

test('in an exported page, the arrow keys move ρ and c_τ to the counts that Node has', async () => {
  await expectCountsOfNode(page);
  expect(problems).toEqual([]);
});

test('a pinned run stays beside the next, and a failure says so on its stresses', async () => {
  const { root, press, rows } = explorerOn(page, 0);
  await press('ρ σ_max', 'Home');
  const [first] = await rows();
  await root.getByRole('button', { name: 'Pin this run' }).press('Enter');
  expect(await press('ρ σ_max', 'End')).toBe('failed');
  expect(await root.getByRole('status').innerText()).toMatch(
    /^mssn (diverged|stopped improving|fell into a cycle) at step/,
  );
  expect((await rows())[1]).toEqual([`pinned: ${first[0]}`, ...first.slice(1)]);
  expect(await root.locator('.plot').first().locator('.scatterlayer .trace').count()).toBe(2);
  expect(await root.locator('.plot').nth(1).innerHTML()).toMatch(/of the last iterate.*Not converged/s);
  await root.getByRole('button', { name: 'Clear the pins' }).click();
  expect(await rows()).toHaveLength(1);
});

test('after a burst of moves, the figure is that of the last', async () => {
  const { root, press, rows } = explorerOn(page, 0);
  await press('ρ σ_max', 'Home');
  const expected = await rows();
  for (const key of ['End', 'ArrowLeft', 'End']) await root.getByRole('slider', { name: 'ρ σ_max' }).press(key);
  await press('ρ σ_max', 'Home');
  await page.waitForTimeout(500);
  expect(await rows()).toEqual(expected);
});

test('the scrubber shows the states that Node has at each step', async () => {
  const { history } = await solve(CUBE, { method: 'full-newton', cTau: C_TAUS[0] });
  // The start has no sets: without forces, all 81 nodes are open.
  const expected = history.map(({ closed = 0, sticking = 0 }) => [81 - closed, sticking, closed - sticking]);
  expect(new Set(expected.map(String)).size).toBeGreaterThan(2);

  const { root, press } = explorerOn(page, 1);
  await press('c_τ', 'Home');
  const scrubber = root.getByRole('slider', { name: 'step' });
  const drawn = () =>
    root
      .locator('.plot')
      .last()
      .evaluate(({ data }) =>
        ['open', 'stick', 'slip'].map((state) => data.find(({ name }) => name === state)?.x?.length ?? 0),
      );
  expect(await scrubber.inputValue()).toBe(String(expected.length - 1));
  for (const [step, [open, stick, slip]] of expected.entries()) {
    await scrubber.press(step === 0 ? 'Home' : 'ArrowRight');
    const counts = [`${open} open`, `${stick} stick`, `${slip} slip`].filter((text) => !text.startsWith('0'));
    expect(await scrubber.getAttribute('aria-valuetext')).toBe(`${step}: ${counts.join(' · ')}`);
    await expect.poll(drawn).toEqual([open, stick, slip]);
  }
});

test('a click on the cost map runs that point, and a cycle is shown as one', async () => {
  const { root, rows } = explorerOn(page, 2);
  await root.scrollIntoViewIfNeeded();
  async function click(column) {
    await expect.poll(() => root.getAttribute('data-state'), { timeout: 60_000 }).toMatch(/solved|failed/);
    const area = root.locator('.map .nsewdrag');
    const { width, height } = await area.boundingBox();
    const position = { x: ((column + 0.5) * width) / BEAM_FACTORS.length, y: height / 2 };
    await area.hover({ position, force: true });
    await area.click({ position, force: true, delay: 100 });
    await expect.poll(async () => (await rows())[0][0]).toBe(`rhoFactor ${BEAM_FACTORS[column]}`);
  }
  await click(0);
  const { iterations } = await solve(BEAMS, { method: 'active-set-tresca', rhoFactor: BEAM_FACTORS[0] });
  expect(Number((await rows())[0][1])).toBe(iterations);
  await click(2);
  expect(await root.getByRole('status').innerText()).toMatch(/cycle at step \d+\. The sets repeat every \d+ steps/);
  expect(await root.locator('.sets').isVisible()).toBe(true);
});
