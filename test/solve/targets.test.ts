// Problems with known answers. A check is a number at a path of the result, a status, a diagnostic that must or must not be
// there, or `anyOf` some lists of checks.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError, solve } from '../../src/index.js';

const FOLDER = join(import.meta.dirname, '../reference/targets');

function missesOf(result, checks) {
  const has = (code) => result.diagnostics.some((diagnostic) => diagnostic.code === code);
  return checks.flatMap((check) => {
    if (check.anyOf) {
      const alternatives = check.anyOf.map((list) => missesOf(result, list));
      return alternatives.some((misses) => misses.length === 0) ? [] : alternatives.flat();
    }
    if (check.status) return result.status === check.status ? [] : [`it is ${result.status}`];
    if (check.diagnostic) return has(check.diagnostic) ? [] : [`no ${check.diagnostic}`];
    if (check.noDiagnostic) return has(check.noDiagnostic) ? [`a false ${check.noDiagnostic}`] : [];
    const found = check.path.split('.').reduce((value, key) => value?.[key], result);
    const { min = -Infinity, max = Infinity, value, tolerance } = check;
    const isRight = value === undefined ? found >= min && found <= max : Math.abs(found - value) <= tolerance;
    return isRight ? [] : [`${check.path} is ${found}`];
  });
}

const NAMES = readdirSync(FOLDER).filter((name) => name.endsWith('.json'));

async function missesOfTarget(name, settings) {
  const text = readFileSync(join(FOLDER, name), 'utf8');
  const { problem, checks } = JSON.parse(text, (key, value) => (key === 'file' ? join(FOLDER, value) : value));
  const result = await solve(problem, settings).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    return { status: 'refused', diagnostics: [] };
  });
  const status = JSON.stringify(checks).includes('"status"') ? [] : [{ status: 'converged' }];
  return missesOf(result, [...status, ...checks]);
}

test.each(NAMES)('%s', async (name) => expect(await missesOfTarget(name)).toEqual([]));

/** The histories whose values are exact solutions of the discrete problem. ssn takes no body that only contact holds. */
const EXACT = NAMES.filter((name) => /^(history-(?!mindlin)|loads-force|nafems-wedge)/.test(name));
const WITH_METHODS = EXACT.flatMap((name) =>
  ['pdas', 'full-newton', ...(/force|wedge/.test(name) ? [] : ['ssn'])].map((method) => [name, method]),
);

test.each(WITH_METHODS)('%s under %s', async (name, method) => {
  expect(await missesOfTarget(name, { method })).toEqual([]);
});
