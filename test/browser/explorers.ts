import { expect } from 'vitest';
import { solve } from '../../src/node/index.js';
import { hueber, kucera, motyckova } from '../../src/node/papers.js';
import { code, text } from '../notebook/fixtures.js';

const RHO_FACTORS = [1, 2, 5, 1000];
export const C_TAUS = [0.1, 1, 10, 1000];
export const CUBE = hueber.cube.benchmark({ level: 3, law: 'coulomb' });
export const BEAM_FACTORS = [1, 30, 10000];
export const BEAMS = motyckova.benchmark({ m: 30 });

export const EXPLORERS = [
  text('# Explorers'),
  code(`import { explore } from 'stickslip/notebook';
import { hueber, kucera, motyckova } from 'stickslip/papers';
const ρ = { values: ${JSON.stringify(RHO_FACTORS)}, set: (rhoFactor) => ({ rhoFactor }) };
await explore(kucera.benchmark({ k: 6 }), { 'ρ σ_max': ρ }, { method: 'mssn' });`),
  code(`const c = { values: ${JSON.stringify(C_TAUS)}, set: (cTau) => ({ cTau }) };
await explore(hueber.cube.benchmark({ level: 3, law: 'coulomb' }), { c_τ: c }, { method: 'full-newton' });`),
  code(`const rhoFactor = ${JSON.stringify(BEAM_FACTORS)};
await explore(motyckova.benchmark({ m: 30 }), { rhoFactor }, { method: 'active-set-tresca', costMap: 'iterations' });`),
];

export function explorerOn(page, index) {
  const root = page.locator('stickslip-explorer').nth(index);
  return {
    root,
    /** Resolves to how the solve ended. */
    async press(slider, key) {
      await root.getByRole('slider', { name: slider }).press(key);
      await expect.poll(() => root.getAttribute('data-state'), { timeout: 60_000 }).toMatch(/solved|failed/);
      return root.getAttribute('data-state');
    },
    rows: () =>
      root
        .locator('.counts tbody tr')
        .evaluateAll((rows) => rows.map(({ cells }) => [...cells].map((cell) => cell.textContent))),
  };
}

export async function expectCountsOfNode(page) {
  const runs = [
    [
      'ρ σ_max',
      kucera.benchmark({ k: 6 }),
      RHO_FACTORS.slice(0, 3).map((rhoFactor) => ({ method: 'mssn', rhoFactor })),
    ],
    ['c_τ', CUBE, C_TAUS.map((cTau) => ({ method: 'full-newton', cTau }))],
  ];
  for (const [index, [slider, model, settings]] of runs.entries()) {
    const { press, rows } = explorerOn(page, index);
    const shown = [];
    const computed = [];
    for (const [k, each] of settings.entries()) {
      await press(slider, k === 0 ? 'Home' : 'ArrowRight');
      shown.push(Number((await rows())[0][1]));
      computed.push((await solve(model, each)).iterations);
    }
    expect(shown).toEqual(computed);
    expect(new Set(shown).size).toBeGreaterThan(1);
  }
}
