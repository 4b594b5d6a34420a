import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Dealer, Subscriber } from 'zeromq';
import { Kernel } from '../../src/notebook/kernel/client.js';
import { socketAddress } from '../../src/notebook/kernel/connection.js';
import { encodeRequest } from '../../src/notebook/kernel/wire.js';
import { Recorder } from '../../src/notebook/recorder.js';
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
  if (reply.status === 'error') await sleep(400); // after an error, tslab turns cells away for a moment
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

test('a request with a wrong key is not run, and the right signature is not published', async () => {
  const { connection } = kernel;
  const [shell, iopub] = [new Dealer({ linger: 0 }), new Subscriber({ linger: 0 })];
  shell.connect(socketAddress(connection, connection.shell_port));
  iopub.connect(socketAddress(connection, connection.iopub_port));
  iopub.subscribe();
  let published = '';
  const listening = (async () => {
    for await (const frames of iopub) published += frames.join(' ');
  })();
  await expect.poll(() => execute('').then(() => published), { timeout: 20_000 }).toContain('idle');

  const request = encodeRequest('wrong key', 'refused', 'execute_request', { code: 'console.log("it ran")' });
  await shell.send(request);
  await shell.send(encodeRequest(connection.key, 'afterwards', 'execute_request', { code: 'console.log("alive")' }));
  await expect.poll(() => published, { timeout: 20_000 }).toContain('alive');
  shell.close();
  iopub.close();
  await listening;
  expect(published).not.toMatch(/it ran|hmac|signature|stderr/);
});
