// Starts a kernel and runs cells in it, without Jupyter.
import { type ChildProcess, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';
import {
  type Connection,
  KERNEL_COMMAND,
  makeSocketFolder,
  newConnection,
  SAFEST_TRANSPORT,
  socketAddress,
  type Transport,
} from './connection.js';
import { decodeMessage, encodeMessage, type Message } from './wire.js';

export interface KernelOptions {
  /** Where the kernel runs, and so where its imports are looked up. */
  readonly folder: string;
  /** Variables to add to the kernel's environment. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Aborting it ends the kernel, and rejects whatever waits for it. */
  readonly signal?: AbortSignal;
  readonly transport?: Transport;
}

const MILLISECONDS_BETWEEN_GREETINGS = 500;
const LOG_CHARACTERS_KEPT = 2000;

/** A kernel process, and a client that speaks Jupyter's protocol to it. */
export class Kernel {
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  /** Emits each message under the id of the request that it answers. */
  private readonly answers = new EventEmitter();
  private readonly exited: Promise<string>;
  /** Rejects once no more answers can come. Waiting on it takes the place of a time limit. */
  private readonly lost: Promise<never>;

  private constructor(
    readonly connection: Connection,
    private readonly socketFolder: string,
    private readonly child: ChildProcess,
  ) {
    let log = '';
    child.stderr?.on('data', (chunk) => (log = `${log}${chunk}`.slice(-LOG_CHARACTERS_KEPT)));
    child.on('error', (error) => (log += error.message));
    this.exited = new Promise((resolve) => {
      child.on('close', (code, signal) => resolve(`The kernel died (${signal ?? `status ${code}`}). ${log}`.trim()));
    });
    this.shell.connect(socketAddress(connection, connection.shell_port));
    this.iopub.connect(socketAddress(connection, connection.iopub_port));
    this.iopub.subscribe();
    this.lost = new Promise((_, reject) => {
      void this.exited.then((reason) => reject(new Error(reason)));
      for (const socket of [this.shell, this.iopub]) this.listen(socket).catch(reject);
    });
  }

  /** Starts a kernel and waits until it answers. The caller must `stop` it. */
  static async start({ folder, environment, signal, transport = SAFEST_TRANSPORT }: KernelOptions): Promise<Kernel> {
    const socketFolder = await makeSocketFolder();
    const connection = await newConnection(socketFolder, transport);
    const connectionFile = join(socketFolder, 'connection.json');
    await writeFile(connectionFile, JSON.stringify(connection), { mode: 0o600 });
    const [program, ...parameters] = KERNEL_COMMAND;
    const child = spawn(program, [...parameters, connectionFile], {
      cwd: folder,
      env: { ...process.env, ...environment },
      stdio: ['ignore', 'ignore', 'pipe'],
      signal,
      killSignal: 'SIGKILL',
    });
    const kernel = new Kernel(connection, socketFolder, child);
    try {
      await kernel.greet();
      return kernel;
    } catch (error) {
      await kernel.stop();
      throw error;
    }
  }

  /** Runs code, passes on all that it publishes, and returns the content of the reply. */
  execute(code: string, onMessage: (message: Message) => void): Promise<Message['content']> {
    const content = {
      code,
      silent: false,
      store_history: true,
      user_expressions: {},
      allow_stdin: false,
      stop_on_error: true,
    };
    return this.request('execute_request', content, onMessage);
  }

  /** Does what Jupyter's stop button does. */
  interrupt(): void {
    this.child.kill('SIGINT');
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL'); // it holds nothing to save, and a busy kernel would not handle a request to shut down
    this.child.stderr?.destroy(); // a process that a cell started may still hold the pipe
    await this.exited;
    this.shell.close();
    this.iopub.close();
    await rm(this.socketFolder, { recursive: true, force: true });
  }

  /** What is published before our subscription arrives is lost, so we ask until a whole answer comes. */
  private async greet(): Promise<void> {
    this.lost.catch(() => undefined); // a death between requests is reported by the next request
    let answer: unknown;
    while (!answer) {
      answer = await Promise.race([this.request('kernel_info_request', {}), sleep(MILLISECONDS_BETWEEN_GREETINGS)]);
    }
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decodeMessage(this.connection.key, frames);
      if (message.parentId) this.answers.emit(message.parentId, message);
    }
  }

  /** The reply and the outputs travel on different sockets: a request is over when the kernel is also idle. */
  async request(type: string, content: object, onMessage?: (message: Message) => void): Promise<Message['content']> {
    const id = randomUUID();
    const answered = new Promise<Message['content']>((resolve) => {
      let reply: Message['content'] | undefined;
      let isIdle = false;
      this.answers.on(id, (message: Message) => {
        if (message.type.endsWith('_reply')) reply = message.content;
        else if (message.type === 'status') isIdle = message.content.execution_state === 'idle';
        else onMessage?.(message);
        if (reply && isIdle) resolve(reply);
      });
    });
    await Promise.race([this.shell.send(encodeMessage(this.connection.key, id, type, content)), this.lost]);
    return Promise.race([answered, this.lost]);
  }
}
