import { afterAll, beforeAll, expect, test } from 'vitest';
import { Dealer, Subscriber } from 'zeromq';
import { Kernel } from '../../src/notebook/kernel/client.js';
import { socketAddress } from '../../src/notebook/kernel/connection.js';
import { encodeMessage } from '../../src/notebook/kernel/wire.js';
import { METHODS } from '../../src/solvers/index.js';
import { Recorder } from '../../src/workbook/output-recorder.js';
import { scratchFolder, WORK_CELL } from './fixtures.js';

const folder = scratchFolder();
const recorder = new Recorder();
let kernel;

async function execute(source, onProgress?) {
  const outputs = [];
  const reply = await kernel.execute(source, (message) => {
    const progress = recorder.record(message, outputs);
    if (progress?.stage) onProgress?.(progress);
  });
  return { reply, outputs };
}

beforeAll(async () => {
  // The tests of the command use ipc sockets; these use ports, as on Windows.
  kernel = await Kernel.start({ folder, transport: 'tcp' });
  expect((await execute(`import { show } from 'stickslip/notebook';\n${WORK_CELL}`)).outputs).toEqual([]);
});
afterAll(() => kernel.stop());

test('a burst of 2000 outputs is kept whole and in order', async () => {
  const { outputs } = await execute('for (let i = 0; i < 2000; i++) i % 2 ? console.log(i) : show(String(i));');
  const numbers = outputs.map((output) => Number(output.text ?? output.data['text/markdown']));
  expect(numbers).toEqual(Array.from({ length: 2000 }, (_, i) => i));
});

test('a variable of an earlier cell can be a shorthand property', async () => {
  await execute('let size = 3;');
  const { outputs } = await execute('const box = { size }; ({ size = 0 } = { size: 4 }); console.log(box, size);');
  expect(outputs).toMatchObject([{ text: '{ size: 3 } 4\n' }]);
});

test('a thrown error reaches the reply and the cell, without the frames of the kernel', async () => {
  const { reply, outputs } = await execute(`throw new RangeError('too far');`);
  expect(reply).toMatchObject({ status: 'error', ename: 'RangeError', evalue: 'too far' });
  expect(outputs).toMatchObject([{ output_type: 'error', evalue: 'too far' }]);
  expect(outputs[0].traceback[0]).toBe('RangeError: too far');
  expect(outputs[0].traceback.join('\n')).not.toMatch(/tslab|node:/);
});

test('every complaint of the compiler is reported, so the types of the package hold in cells', async () => {
  const { reply } = await execute('show(42);\nmissing();');
  expect(reply.ename).toBe('CompileError');
  expect(reply.traceback).toEqual([expect.stringMatching(/^1:6 .*Showable/), expect.stringMatching(/^2:1 .*missing/)]);
});

test('a display is updated in place', async () => {
  const { outputs } = await execute(
    `const d = require('tslab').newDisplay(); d.text('old'); show('-'); d.text('new');`,
  );
  expect(outputs.map(({ data }) => data['text/plain'])).toEqual(['new', '-']);
});

test('long work reports progress, and leaves no output', async () => {
  const reports = [];
  const { outputs } = await execute('await work(0.5);', (progress) => reports.push(progress));
  expect(reports).toContainEqual({ stage: 'grinding', fraction: expect.any(Number) });
  expect(outputs).toEqual([]);
});

test('an interrupt stops long work, and the next cell runs', async () => {
  let reports = 0;
  const { reply } = await execute('await work(60);', () => ++reports === 2 && kernel.interrupt());
  expect(reply).toMatchObject({ status: 'error', evalue: expect.stringMatching(/interrupted/i) });
  const { outputs } = await execute(`const before = tally.steps;
await new Promise((resume) => setTimeout(resume, 200));
console.log(tally.steps - before);
await work(0.2);`);
  expect(outputs).toEqual([{ output_type: 'stream', name: 'stdout', text: '0\n' }]);
});

const BEAMS = `import { prepare, solve, steps } from 'stickslip';
import { motyckova } from 'stickslip/papers';
const model = motyckova.benchmark({ m: 30 });
const beams = await prepare(model);
const cycling = { method: 'active-set-tresca', rhoFactor: 1000 };`;

test('steps ends at the limit of a method that cycles, and says so', async () => {
  await execute(BEAMS);
  const count = (more) => execute(`[...steps(beams, { ...cycling, ${more} })].length`);
  expect((await count('')).outputs).toMatchObject([
    { text: expect.stringMatching(/limit of 500 .*maxIterations/) },
    { text: '501\n' },
  ]);
  expect((await count('maxIterations: 600')).outputs.at(-1).text).toBe('601\n');
});

test.each([
  [
    'our loop after an await',
    'await null; console.log(0); for (const _ of steps(beams, { ...cycling, maxIterations: 1e9 }));',
  ],
  ["the cell's own loop", 'console.log(0); for (;;);'],
  ['a wait', 'console.log(0); await new Promise(() => undefined);'],
])('an interrupt ends %s, and the variables stay', async (_, source) => {
  const reply = await kernel.execute(source, ({ type }) => type === 'stream' && kernel.interrupt());
  expect(reply).toMatchObject({ status: 'error', evalue: 'Interrupted' });
  expect((await execute('cycling.rhoFactor')).outputs).toMatchObject([{ text: '1000\n' }]);
});

test('a model shows as its drawing in its place, and a bad one fails the cell', async () => {
  const { outputs } = await execute(`show(model); show('after');`);
  expect(outputs.map(({ data }) => data['text/plain'])).toEqual([expect.stringMatching(/^Figure/), 'after']);
  const { reply } = await execute(`show({ ...model, plane: undefined });`);
  expect(reply).toMatchObject({ status: 'error', ename: 'InputError', evalue: expect.stringContaining('plane') });
});

test('a solution, a table and a figure as the last value are displayed', async () => {
  const last = async (source) => (await execute(source)).outputs.at(-1).data['text/plain'];
  expect(await last('await solve(beams, cycling)')).toMatch(/^status [^]*\nnot-converged: /);
  expect(await last(`import { from } from 'arquero'; from([{ a: 1 }])`)).toBe('a\n1');
  expect(await last(`({ data: [], layout: {} })`)).toBe('Figure');
  expect((await execute('Promise.resolve(1)')).outputs.at(-1).text).toContain('Put await before it');
});

test('a model in a plain variable gets one line with the fix, and the fix works', async () => {
  const plain = `{ plane: 'strain', bodies: model.bodies }`;
  const { reply } = await execute(`const mine = ${plain};\nawait prepare(mine);`);
  expect(reply.traceback).toEqual([expect.stringMatching(/^2:15 .*plane.*const x: Model.*as const/)]);
  expect((await execute(`const mine = ${plain} as const; await prepare(mine);`)).reply.status).toBe('ok');
});

test('the names of the methods complete', async () => {
  async function matches(typed) {
    const before = `solve(beams, { method: '${typed}`;
    const reply = await kernel.request('complete_request', { code: `${before}' })`, cursor_pos: before.length });
    expect(reply.cursor_end - reply.cursor_start).toBe(typed.length);
    return reply.matches.sort();
  }
  expect(await matches('')).toEqual(['auto', ...METHODS.map(({ name }) => name)].sort());
  expect(await matches('active-set-t')).toEqual(['active-set-tresca']);
});

test('an algorithm turns into a cell, which runs as a method', async () => {
  await execute(`import { showAlgorithm } from 'stickslip/notebook';`);
  const { payload } = (await execute(`showAlgorithm('mprgp', { edit: true });`)).reply;
  expect(payload).toMatchObject([{ source: 'set_next_input', replace: true }]);
  expect((await execute(payload[0].text)).reply.status).toBe('ok');
  const { outputs } = await execute(`const own = await solve(beams, { method: edited.mprgp });
console.log(own.method, own.products === (await solve(beams, { method: 'mprgp' })).products);`);
  expect(outputs).toMatchObject([{ text: 'my mprgp true\n' }]);
});

test('cells that wait behind a failure are abandoned, unless they ask otherwise', async () => {
  const statuses = async (stop_on_error) => {
    const replies = [];
    for (const code of ['await work(0.3); throw 1;', '1']) {
      replies.push(kernel.request('execute_request', { code, stop_on_error }));
      await new Promise((resume) => setTimeout(resume, 20));
    }
    return (await Promise.all(replies)).map(({ status }) => status);
  };
  expect([await statuses(true), await statuses(false)]).toEqual([
    ['error', 'aborted'],
    ['error', 'ok'],
  ]);
});

test('a cell is announced, and a silent one is neither heard nor counted', async () => {
  const heard = [];
  const run = (silent) =>
    kernel.request('execute_request', { code: 'console.log(1)', silent }, ({ type }) => heard.push(type));
  const first = await run(false);
  const second = await run(true);
  expect(heard).toEqual(['execute_input', 'stream']);
  expect(second).toMatchObject({ status: 'ok', execution_count: first.execution_count, user_expressions: {} });
});

test('a cursor counts code points', async () => {
  const code = '"𝓕𝓕"; Math.hyp';
  const reply = await kernel.request('complete_request', { code, cursor_pos: [...code].length });
  expect(reply).toMatchObject({ status: 'ok', cursor_start: 11, cursor_end: 14 });
  expect(reply.matches[0]).toBe('hypot');
});

test.each([
  ['kernel_info', { protocol_version: '5.3', language_info: { name: 'typescript', version: '5.0.4' } }],
  ['comm_info', { comms: {} }],
  ['history', { history: [] }],
])('%s is answered as the protocol asks', async (name, content) => {
  expect(await kernel.request(`${name}_request`, {})).toMatchObject({ status: 'ok', ...content });
});

test('a request with a wrong key is not run, and the right signature is not published', async () => {
  const { connection } = kernel;
  const shell = new Dealer({ linger: 0 });
  const iopub = new Subscriber({ linger: 0 });
  shell.connect(socketAddress(connection, connection.shell_port));
  iopub.connect(socketAddress(connection, connection.iopub_port));
  iopub.subscribe();
  let published = '';
  const listening = (async () => {
    for await (const frames of iopub) published += frames.join(' ');
  })();
  await expect.poll(() => execute('').then(() => published), { timeout: 20_000 }).toContain('idle');

  const request = encodeMessage('wrong key', 'refused', 'execute_request', { code: 'console.log("it ran")' });
  await shell.send(request);
  await shell.send(encodeMessage(connection.key, 'afterwards', 'execute_request', { code: 'console.log("alive")' }));
  await expect.poll(() => published, { timeout: 20_000 }).toContain('alive');
  shell.close();
  iopub.close();
  await listening;
  expect(published).not.toMatch(/it ran|hmac|signature|stderr/);
});
