// The cell that "Edit this algorithm" makes is the package's own method, and the kernel's compiler accepts it.
import ts from '@tslab/typescript-for-tslab';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { solve } from '../../src/index.js';
import * as notebook from '../../src/notebook/index.js';
import { haslinger, kucera, motyckova } from '../../src/papers/index.js';
import * as helpers from '../../src/solvers/helpers.js';
import { ALGORITHM_NAMES, algorithmCell } from '../../src/views/algorithm.js';
import { scratchFolder } from './fixtures.js';

const folder = scratchFolder();

test('the kernel’s compiler finds no fault in any of the cells', () => {
  const paths = ALGORITHM_NAMES.map((name) => join(folder, `${name}.ts`));
  paths.forEach((path, k) => writeFileSync(path, algorithmCell(ALGORITHM_NAMES[k])));
  const options = { target: 'es2022', lib: ['es2022'], module: 'esnext', moduleResolution: 'node', types: ['node'] };
  const program = ts.createProgram(paths, ts.convertCompilerOptionsFromJson(options, '.').options);
  const faults = paths.flatMap((path) => {
    const file = program.getSourceFile(path);
    const found = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
    return found.map(({ messageText }) => `${path}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  });
  expect(faults).toEqual([]);
});

function methodsOf(name) {
  const edited = {};
  const modules = { 'stickslip/algorithms': helpers, 'stickslip/notebook': { edited } };
  const code = ts.transpile(algorithmCell(name), { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 });
  new Function('exports', 'require', 'console', code)({}, (module) => modules[module], { log: () => undefined });
  return edited;
}

const coulomb = motyckova.benchmark({ m: 15, friction: { law: 'coulomb', coefficient: 0.3 } });
function modelFor({ orthotropy, dimensions, formulation }) {
  if (formulation === 'torn' && orthotropy) return haslinger.benchmark({ n: 2 });
  return dimensions.includes(3) ? kucera.benchmark({ k: 2 }) : coulomb;
}

test.each(ALGORITHM_NAMES)('the cell of %s takes the steps of the package, to the last digit', async (name) => {
  const methods = Object.entries(methodsOf(name));
  expect(methods.map(([key]) => key)).toContain(name);
  for (const [original, method] of methods) {
    const own = await solve(modelFor(method), { method });
    const theirs = await solve(modelFor(method), {
      method: original.replace('successive-approximations', 'active-set-tresca'),
    });
    expect([own.method, own.status]).toEqual([`my ${original}`, 'converged']);
    expect([own.iterations, own.lambda]).toEqual([theirs.iterations, theirs.lambda]);
  }
});

test('withMethods replaces the named method and no other, and says so', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  const { mprgp } = methodsOf('mprgp');
  const cases = ['mprgp', 'snm'].map((method) => ({ labels: {}, model: coulomb, settings: { method, rho: 1 } }));
  expect(notebook.withMethods(cases, { mprgp }).map(({ settings }) => settings)).toEqual([
    { method: mprgp, rho: 1 },
    { method: 'snm', rho: 1 },
  ]);
  expect(log.mock.calls).toEqual([['"my mprgp" runs in place of mprgp in 1 of these 2 cases.']]);
  expect(() => notebook.withMethods(cases, mprgp)).toThrow(/such as \{ mprgp: mine \}/);
  expect(() => notebook.showAlgorithm('mprpg')).toThrow(/Did you mean "mprgp"/);
  log.mockRestore();
});
