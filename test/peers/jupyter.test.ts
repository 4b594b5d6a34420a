// Jupyter's own libraries judge our notebooks and our kernel. They come with Debian's jupyter-notebook.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-root.js';
import { GALLERY } from '../browser/gallery.js';
import { code, scratchFolder, stickslip, writeNotebook } from '../notebook/fixtures.js';

const cwd = scratchFolder();
const env = { HOME: cwd, XDG_DATA_HOME: '', JUPYTER_DATA_DIR: '' };
const python = (program, ...parameters) =>
  JSON.parse(
    execFileSync('/usr/bin/python3', ['-c', program, ...parameters], {
      cwd,
      env: { ...process.env, ...env },
      encoding: 'utf8',
    }),
  );

const VALIDATE = `import json, sys
from nbformat.validator import iter_validate
print(json.dumps([[error.message[:200] for error in iter_validate(json.load(open(path)))] for path in sys.argv[1:]]))`;

test("the committed notebooks, and those that a run writes, meet nbformat's schema", async () => {
  const source = writeNotebook(join(cwd, 'gallery.ipynb'), [...GALLERY, code(''), code('throw 1'), code('2')]);
  await stickslip(['workbook', source], { cwd }).ended;
  const committed = readdirSync(packagePath('notebooks')).filter((name) => name.endsWith('.ipynb'));
  const paths = [join(cwd, 'out/workbook/gallery.ipynb'), ...committed.map((name) => packagePath('notebooks', name))];
  const canary = writeNotebook(join(cwd, 'canary.ipynb'), [{ ...code(''), outputs: undefined }]);
  expect(python(VALIDATE, canary, ...paths)).toEqual([[expect.any(String)], ...paths.map(() => [])]);
});

const CONVERSE = `import json, time
from jupyter_client.manager import start_new_kernel
manager, client = start_new_kernel(kernel_name='tslab')
try:
    heard = []
    reply = client.execute_interactive("import { logRange } from 'stickslip'; logRange(1, 100, 3)", output_hook=heard.append, timeout=120)
    comms = client.comm_info(reply=True, timeout=60)
    time.sleep(1.5)
    is_beating = client.hb_channel.is_beating()
    client.shutdown(restart=True)
    farewell = client.get_control_msg(timeout=60)
    print(json.dumps({
        'heard': [message['msg_type'] for message in heard], 'text': heard[2]['content']['text'], 'isBeating': is_beating,
        'replies': [[message['msg_type'], message['content']['status']] for message in [reply, comms, farewell]],
        'restart': farewell['content']['restart'], 'exit': manager.provisioner.process.wait(60)}))
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)`;

test("Jupyter's client finds the registered kernel, talks to it and shuts it down", async () => {
  expect((await stickslip(['kernel', 'install'], { cwd, env }).ended).status).toBe(0);
  expect(python(CONVERSE)).toEqual({
    heard: ['status', 'execute_input', 'stream', 'status'],
    text: '[ 1, 10, 100 ]\n',
    isBeating: true,
    restart: true,
    exit: 0,
    replies: ['execute', 'comm_info', 'shutdown'].map((name) => [`${name}_reply`, 'ok']),
  });
});
