// The slips of a notebook's author, whom no strict compiler stops.
import { expect, test } from 'vitest';
import * as figures from '../../src/figures/index.js';
import {
  InputError,
  minimizeQuadratic,
  prepare,
  runStudy,
  solve,
  steps,
  stressOf,
  summarize,
  sweep,
} from '../../src/node/index.js';
import { contactsCsv, historyCsv, save, solveFclib, toFclib, toJson, toVtu } from '../../src/node/io.js';
import { beside, gfrerer } from '../../src/node/papers.js';
import { pressedBlocks } from '../models.js';

const model = pressedBlocks({ element: 'quad4', lower: 3, friction: { law: 'coulomb', coefficient: 0.3 } });
const attempt = async (call) => call();

const { deformed, drawing, contactStress, contactProfile, activeSets, subdomains } = figures;
const OF_RESULTS = {
  summarize,
  stressOf,
  toJson,
  toVtu,
  toFclib,
  contactsCsv,
  historyCsv,
  runStudy,
  deformed,
  drawing,
  contactStress,
  contactProfile,
  activeSets,
  subdomains,
  contactMap: (given) => figures.contactMap(given, 'pressure'),
  lines: (given) => figures.lines(given, { x: 'a', y: 'b' }),
  steps: (given) => steps(given).next(),
  beside: (given) => beside(gfrerer, given, 'Table 1'),
  save: (given) => save('never-written', given),
};

test.each(Object.entries({ ...OF_RESULTS, solve, prepare, sweep, solveFclib }))(
  '%s asks for a missing await',
  async (_, call) => {
    await expect(attempt(() => call(Promise.resolve(model)))).rejects.toThrow('Put await');
  },
);

test.each(Object.entries(OF_RESULTS))('%s says what it takes in place of a model', async (_, call) => {
  await expect(attempt(() => call(model))).rejects.toThrow(InputError);
});

const program = { A: [[1]], b: [1] };
test.each([
  [() => solve(model, 'ssn'), /options as an object/],
  [() => minimizeQuadratic({ ...program, bound: [] }), /^No key "bound"/],
  [() => minimizeQuadratic({ ...program, bounds: [{ index: 0, upper: 0 }] }), /^bounds\[0\]: No key "upper"/],
  [() => minimizeQuadratic(program, { tol: 1 }), /^options: No key "tol"/],
  [() => runStudy([{ model }]), /^cases\[0\]: Give each case its labels/],
  [() => runStudy([{ labels: {}, model, solver: {} }]), /^cases\[0\]: No key "solver"/],
  [() => runStudy([], { method: 'ssn' }), /^options: No key "method"/],
  [() => sweep(model, { cTau: [1], 'solver.ctau': [2] }), /overwrites what cTau varies/],
  [() => sweep(model, { rho: [1], rhoFactor: [2] }), /overwrites what rho varies/],
  [() => sweep(model, { 'bodies.0.material.young': [1], 'bodies[0].material': [{}] }), /overwrites/],
])('what would be ignored is refused: %#', async (call, message) => {
  await expect(attempt(call)).rejects.toThrow(message);
});
