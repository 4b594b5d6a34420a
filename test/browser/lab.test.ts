import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { launchChromium } from '../../src/workbook/previews/chromium.js';
import { FIGURE_MIME, PROGRESS_MIME } from '../../src/views/mime.js';
import { code, isRunning, scratchFolder, stickslip, writeNotebook } from '../notebook/fixtures.js';
import { EXPLORERS, expectCountsOfNode } from './explorers.js';
import { GALLERY } from './gallery.js';
import { expectPlotsDrawn, watchedPage } from './pages.js';

const PATIENCE = { timeout: 120_000 };

// This path is too long for a socket.
const project = join(scratchFolder(), 'a-folder-with-a-long-name-'.repeat(4));
const home = join(project, 'home');
const path = writeNotebook(join(project, 'notebooks/gallery.ipynb'), [
  ...GALLERY,
  code('console.log(JSON.stringify({ pid: process.pid, connectionFile: process.argv[2] }));'),
]);

writeNotebook(join(project, 'notebooks/explorers.ipynb'), EXPLORERS);

let lab;
let address;
let browser;
let page;
let problems;
let kernel;

beforeAll(async () => {
  mkdirSync(home);
  // Python still has to find a Jupyter that was installed under the real home folder.
  const env = { HOME: home, PYTHONUSERBASE: process.env.PYTHONUSERBASE ?? join(process.env.HOME, '.local') };
  lab = stickslip(['lab', '--no-browser'], { cwd: project, env });
  const announcement = /http:\/\/127\.0\.0\.1:\d+\/\S*token=\w+\s/;
  await vi.waitUntil(() => announcement.test(lab.output.stderr), PATIENCE);
  address = new URL(announcement.exec(lab.output.stderr)[0]);
  browser = await launchChromium();
  ({ page, problems } = await watchedPage(browser, address.origin));
  page.on('dialog', (dialog) => dialog.accept());
});

afterAll(async () => {
  await browser?.close();
  lab.child.kill('SIGTERM');
  await lab.ended;
});

test('the server wants its token', async () => {
  expect((await fetch(`${address.origin}/api/contents`)).status).toBe(403);
  expect((await fetch(`${address.origin}/api/contents${address.search}`)).status).toBe(200);
});

async function runAll(name) {
  await page.goto(`${address.origin}/notebooks/${name}${address.search}`);
  await page.locator('#kernel_indicator_icon.kernel_idle_icon').waitFor(PATIENCE);
  await page.getByRole('link', { name: 'Cell', exact: true }).click();
  await page.locator('#run_all_cells').click();
}

test('in Jupyter, the arrow keys move ρ and c_τ to the counts that Node has', async () => {
  await runAll('explorers.ipynb');
  await page.getByRole('slider', { name: 'c_τ' }).waitFor(PATIENCE);
  await expectCountsOfNode(page);
  expect(problems).toEqual([]);
});

test('Jupyter runs the cells, shows progress, and draws plots and math offline', async () => {
  await runAll('gallery.ipynb');
  await page.locator('.output progress').waitFor(PATIENCE);
  kernel = JSON.parse(await page.locator('.output_stdout', { hasText: 'connectionFile' }).innerText(PATIENCE));

  expect(await expectPlotsDrawn(page)).toBe(4);
  expect(await page.locator('.output progress').count()).toBe(0);
  expect(await page.locator('.output .scorecard').innerText()).toContain('28 published numbers');
  await page.locator('.output_markdown .MathJax').first().waitFor(PATIENCE);
  expect(problems).toEqual([]);
});

test('the kernel listens on sockets in a private folder', () => {
  const { transport, ip, shell_port } = JSON.parse(readFileSync(kernel.connectionFile, 'utf8'));
  expect(transport).toBe('ipc');
  expect(statSync(`${ip}-${shell_port}`).isSocket()).toBe(true);
  expect(statSync(dirname(ip)).mode & 0o777).toBe(0o700);
});

test('a saved notebook keeps its plots and none of its progress', async () => {
  await page.locator('#save-notbook button').click();
  await expect.poll(() => readFileSync(path, 'utf8'), PATIENCE).toContain(FIGURE_MIME);
  expect(readFileSync(path, 'utf8')).not.toContain(PROGRESS_MIME);
  await page.reload();
  await page.locator('.output .scorecard').waitFor(PATIENCE);
  expect(await expectPlotsDrawn(page)).toBe(4);
  expect(problems).toEqual([]);
});

test('Ctrl-C ends the server and the kernel, and leaves nothing outside the project', async () => {
  lab.child.kill('SIGINT');
  expect((await lab.ended).status).toBe(0);
  expect(isRunning(kernel.pid)).toBe(false);
  expect(existsSync(dirname(kernel.connectionFile))).toBe(false);
  expect(readdirSync(home)).toEqual([]);
});
