// Jupyter below a base URL, as on any JupyterHub. STICKSLIP_NOTEBOOK_7 names the bin folder of a Notebook 7, which brings
// JupyterLab. Without it only the classic Notebook is tried.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { launchChromium } from '../../src/workbook/previews/chromium.js';
import { prepareJupyterState } from '../../src/workbook/jupyter-state.js';
import { code, scratchFolder, writeNotebook } from '../notebook/fixtures.js';
import { explorerOn } from './explorers.js';
import { expectPlotsDrawn, watchedPage } from './pages.js';

const PATIENCE = { timeout: 120_000 };
const BASE_URL = '/user/a%40b/';
const NEWER = process.env.STICKSLIP_NOTEBOOK_7;
const scratch = scratchFolder();

const CELLS = [
  code(`import { solve } from 'stickslip';
import { contactStress } from 'stickslip/figures';
import { explore, show } from 'stickslip/notebook';
import { motyckova } from 'stickslip/papers';
const model = motyckova.benchmark({ m: 30 });
show(contactStress(await solve(model, { method: 'mprgp', maxIterations: 3 })));`),
  code(`await explore(model, { rhoFactor: [1, 2, 3, 4, 5] }, { method: 'pdas' });`),
  code('// The arrow keys must not come here.'),
];

/** Starts a server on a notebook of its own, and gives its address with the token. */
async function serve(program, application, folder) {
  writeNotebook(join(folder, 'hub.ipynb'), CELLS);
  const runtime = mkdtempSync(join(tmpdir(), 'jupyter-'));
  const env = { ...process.env, ...(await prepareJupyterState(join(folder, '.jupyter'))) };
  const parameters = ['--ip=127.0.0.1', '--no-browser', '--allow-root', `--${application}.base_url=${BASE_URL}`];
  const server = spawn(program, parameters, { cwd: folder, env: { ...env, JUPYTER_RUNTIME_DIR: runtime } });
  onTestFinished(async () => {
    server.kill('SIGTERM');
    await once(server, 'exit');
    rmSync(runtime, { recursive: true });
  });
  let log = '';
  server.stderr.on('data', (data) => (log += data));
  const announcement = /http:\/\/127\.0\.0\.1:\d+\/\S*token=\w+\s/;
  await vi.waitUntil(() => announcement.test(log), PATIENCE);
  return new URL(announcement.exec(log)[0]);
}

async function runInClassic(page) {
  await page.locator('#kernel_indicator_icon.kernel_idle_icon').waitFor(PATIENCE);
  await page.getByRole('link', { name: 'Cell', exact: true }).click();
  await page.locator('#run_all_cells').click();
}

async function runInLumino(page) {
  await page.locator('.jp-Notebook-ExecutionIndicator[data-status=idle]').waitFor({ ...PATIENCE, state: 'attached' });
  await page.locator('.jp-InputPrompt').first().click();
  await page.getByRole('menuitem', { name: 'Run', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Run All Cells', exact: true }).click();
}

test.for([
  ['the classic Notebook', 'jupyter-notebook', 'NotebookApp', 'notebooks', runInClassic],
  ['Notebook 7', NEWER && join(NEWER, 'jupyter-notebook'), 'ServerApp', 'notebooks', runInLumino],
  ['JupyterLab', NEWER && join(NEWER, 'jupyter-lab'), 'ServerApp', 'lab/tree', runInLumino],
])('%s draws, warns and lets the keys move a slider', async ([name, program, application, route, runAll], { skip }) => {
  if (!program) skip();
  const { origin, search } = await serve(program, application, join(scratch, name));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const { page, problems } = await watchedPage(browser, origin + BASE_URL);
  await page.goto(`${origin}${BASE_URL}${route}/hub.ipynb${search}`);
  await runAll(page);

  const { root, press } = explorerOn(page, 0);
  const slider = root.getByRole('slider', { name: 'rhoFactor' });
  await slider.waitFor(PATIENCE);
  expect(await expectPlotsDrawn(page)).toBe(1);
  expect(await page.locator('stickslip-plot').innerText()).toContain('Not converged: iteration limit');
  expect(await page.getByText('warning: mprgp reached its limit').count()).toBe(1);

  await slider.click();
  const places = [];
  for (const key of ['ArrowRight', 'ArrowUp', 'ArrowLeft', 'ArrowDown', 'Home', 'End']) {
    await page.keyboard.press(key);
    places.push(Number(await slider.inputValue()));
  }
  expect(places).toEqual([3, 4, 3, 2, 0, 4]);
  expect(await press('rhoFactor', 'ArrowLeft')).toBe('solved');
  expect(await root.locator('.warnings').innerText()).toBe('pdas has no setting rhoFactor, and ignored it.');
  expect(problems.filter((problem) => problem.startsWith('outside'))).toEqual([]);
});
