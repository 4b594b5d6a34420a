// What users stored with a release opens in this one, and what a later one stores is refused as such.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { readProblem, readRecords, readResult, toJson } from '../../src/node/io.js';
import { packagePath } from '../../src/node/package-root.js';
import { scratchFolder, stickslip } from '../notebook/fixtures.js';

const cwd = scratchFolder();
const stored = (...names) => packagePath('test/released/version-1', ...names);
const jsonOf = (path) => JSON.parse(readFileSync(path, 'utf8'));
const command = (...parameters) => stickslip(parameters, { cwd }).ended;

/** Each key with the type of its value, but for those that depend on the route that a solve takes. */
function shapeOf(value, path = '') {
  if (/stepCounts|choices|history/.test(path)) return [];
  if (typeof value !== 'object' || value === null) return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, entry]) =>
    shapeOf(entry, Array.isArray(value) ? path : `${path}.${key}`),
  );
}

const SWEEP = ['sweep', stored('problem.json'), '--vary', 'contacts.0.friction.coefficient=0.1,0.3'];
const RESULTS = {
  'solution.json': ['solve', stored('problem.json')],
  'fclib-solution.json': ['solve', stored('problem.hdf5'), '--tolerance', '1e-6'],
  'sweep.json': SWEEP,
  'scorecard.json': ['reproduce', 'gfrerer'],
};

test('the problem has the solution that was stored with it', async () => {
  const now = JSON.parse(toJson(await solve(await readProblem(stored('problem.json')))));
  const then = readResult(stored('solution.json'));
  expect([now.status, now.contacts[0].closed]).toEqual(['converged', then.contacts[0].closed]);
  expect(now.contacts[0].normalForce / then.contacts[0].normalForce).toBeCloseTo(1, 6);
  expect(now.strainEnergy / then.strainEnergy).toBeCloseTo(1, 6);
});

describe.each(Object.entries(RESULTS))('%s', (name, parameters) => {
  test('opens whole', async () => {
    expect(readResult(stored(name))).toMatchObject(jsonOf(stored(name)));
    expect(JSON.parse((await command('inspect', stored(name), '--json')).stdout)).toMatchObject(jsonOf(stored(name)));
  });

  test('has no key that its command has stopped printing', async () => {
    const now = new Set(shapeOf(JSON.parse((await command(...parameters, '--json')).stdout)));
    // A null stood for a number that had not been computed, and may have become one.
    const isKept = (key) => now.has(key) || now.has(key.replace(/: object$/, ': number'));
    expect(shapeOf(jsonOf(stored(name))).filter((key) => !isKept(key))).toEqual([]);
  });
});

test('records open whole', async () => {
  const records = readdirSync(stored('records')).map((name) => jsonOf(stored('records', name)));
  expect(records).toHaveLength(2);
  const inspected = await command('inspect', stored('records', readdirSync(stored('records'))[0]), '--json');
  expect(JSON.parse(inspected.stdout)).toEqual(records[0]);
  expect((await readRecords(stored('records'))).objects()).toMatchObject(
    records.map(({ labels, outcome, settings, model, madeBy }) => ({ ...labels, ...outcome, settings, model, madeBy })),
  );
});

test('a newer version is refused for that, and not for its new keys', async () => {
  cpSync(stored(), join(cwd, 'newer'), { recursive: true });
  function newer(...names) {
    const path = join(cwd, 'newer', ...names);
    writeFileSync(path, JSON.stringify({ plasticity: true, ...jsonOf(path), version: 2 }));
    return path;
  }
  const refusal = /has version 2, and this stickslip reads up to 1. Upgrade/;
  await expect(readProblem(newer('problem.json'))).rejects.toThrow(refusal);
  expect(() => readResult(newer('solution.json'))).toThrow(refusal);
  newer('records', readdirSync(stored('records'))[0]);
  await expect(readRecords(join(cwd, 'newer/records'))).rejects.toThrow(refusal);
});

test('a result is not taken for a problem, nor a problem for a result', async () => {
  expect(await command('solve', stored('solution.json'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is a result'),
  });
  expect(() => readResult(stored('problem.json'))).toThrow('This is no result');
});
