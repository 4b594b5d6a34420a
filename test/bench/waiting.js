// How long a user waits for a command or a slider, against a limit in seconds.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../../dist/workbook/previews/chromium.js';
import { here, inTurn, MissingPeer, output, scratch } from './measure.js';
import { cube } from './problems.js';

const command = (...parameters) =>
  output([process.execPath, here('../../dist/cli/main.js'), ...parameters], { allCores: true });

const limited = (id, name, seconds, run) => ({
  id,
  name,
  against: 'the limit',
  target: 1,
  async run() {
    const mine = await run();
    return { ours: mine, other: { seconds }, ratio: mine.seconds / seconds };
  },
});

function wholeProcess(...parameters) {
  const once = () => {
    const start = performance.now();
    command(...parameters);
    return { seconds: (performance.now() - start) / 1000 };
  };
  return inTurn(7, once)[0];
}

function smallSolve() {
  const model = cube(4);
  writeFileSync(
    join(scratch, 'small.json'),
    JSON.stringify(model, (_, value) => (typeof value === 'function' ? '0.06 - 0.15 x' : value)),
  );
  return wholeProcess('solve', 'small.json');
}

/** Runs in the page: from the input event until the frame after the figures are drawn. */
async function move(root, step) {
  const slider = root.querySelector('input');
  const start = performance.now();
  slider.stepUp(step);
  slider.dispatchEvent(new Event('input'));
  while (root.dataset.state === 'solving') await new Promise((resolve) => setTimeout(resolve));
  await new Promise(globalThis.requestAnimationFrame);
  return (performance.now() - start) / 1000;
}

/** The slowest of the notebooks' explorers, by the median of six moves about its start. */
async function sliders() {
  const browser = await launchChromium().catch(() => Promise.reject(new MissingPeer('apt-get install chromium')));
  try {
    const { notebooks } = JSON.parse(command('workbook', '--json', explorerNotebook()));
    const page = await browser.newPage();
    await page.goto(pathToFileURL(notebooks[0].page).href);
    const each = [];
    for (const root of await page.locator('stickslip-explorer').all()) {
      await root.scrollIntoViewIfNeeded();
      await root.and(page.locator('[data-state=solved]')).waitFor();
      await page.waitForTimeout(2000); // for its neighbours to start
      const times = [];
      for (const step of [1, -1, -1, 1, 1, -1]) times.push(await root.evaluate(move, step));
      each.push(times.sort((a, b) => a - b)[3]);
    }
    return { seconds: Math.max(...each), each };
  } finally {
    await browser.close();
  }
}

/** The first cell and the explorer of each paper's notebook. */
function explorerNotebook() {
  const notebooks = readdirSync(here('../../notebooks'))
    .filter((name) => /^0[1-6].*ipynb$/.test(name))
    .map((name) => JSON.parse(readFileSync(here('../../notebooks', name), 'utf8')));
  const cells = notebooks.flatMap(({ cells }) =>
    cells
      .filter(({ cell_type }) => cell_type === 'code')
      .filter(({ source }, k) => k === 0 || source.join('').includes('await explore(')),
  );
  writeFileSync(
    join(scratch, 'explorers.ipynb'),
    JSON.stringify({ ...notebooks[0], cells: cells.map((cell, k) => ({ ...cell, id: `cell-${k}` })) }),
  );
  return 'explorers.ipynb';
}

export const WAITING = [
  limited('command-solve', 'stickslip solve, small, with a formula', 0.5, smallSolve),
  limited('command-help', 'stickslip --help', 0.15, () => wholeProcess('--help')),
  limited('sliders', 'From slider to figure', 0.3, sliders),
];
