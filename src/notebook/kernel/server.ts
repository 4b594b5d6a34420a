import { writeSync } from 'node:fs';
import { JupyterHandlerImpl, ZmqServer } from 'tslab/dist/jupyter.js';
import type { Publisher, Router } from 'zeromq';
import { socketAddress } from './connection.js';
import type { ExplainingExecutor } from './executor.js';

type Request = Parameters<ZmqServer['handleExecute']>[1];
type ExecuteContent = Parameters<JupyterHandlerImpl['handleExecute']>[0];

const STANDARD_ERROR = 2;

/** tslab's server with four faults mended. It relies on tslab's internals, which is why that version is pinned. */
export class MendedServer extends ZmqServer {
  constructor(
    private readonly executor: ExplainingExecutor,
    connectionFile: string,
  ) {
    super(new JupyterHandlerImpl(executor, false), connectionFile);
    // tslab declares bindSocket private, so it cannot be overridden in the ordinary way.
    Object.assign(this, { bindSocket: this.bind.bind(this) });
  }

  /** tslab names ipc sockets otherwise than Jupyter does, and loses all but the first 500 outputs of a burst. */
  private async bind(socket: Publisher | Router, port: number): Promise<void> {
    socket.sendTimeout = 0; // hand each message over at once…
    socket.sendHighWaterMark = 0; // …to a queue without a limit
    await socket.bind(socketAddress(this.connInfo, port));
  }

  /** tslab's complaint about a wrong signature holds the right one, and would be published for anyone to read. */
  override async handleShellMessage(socket: Router, ...frames: Buffer[]): Promise<void> {
    try {
      await super.handleShellMessage(socket, ...frames);
    } catch (error) {
      const reason = String(error).includes('invalid hmac') ? 'wrong signature' : String(error);
      writeSync(STANDARD_ERROR, `The kernel dropped a message: ${reason}\n`); // process.stderr leads to the cell
    }
  }

  /** tslab says that a cell failed, but not why. */
  override async handleExecute(socket: Router, request: Request): Promise<void> {
    const send = (to: Publisher | Router, type: string, content: object): void => {
      const message = request.createReply();
      message.header.msg_type = type;
      message.content = content;
      message.signAndSend(this.connInfo.key, to);
    };
    const reply = await this.handler.handleExecute(
      request.content as ExecuteContent,
      (name, text) => send(this.iopub, 'stream', { name, text }),
      (output, update) => send(this.iopub, update ? 'update_display_data' : 'display_data', output),
    );
    const failure = reply.status === 'error' ? this.executor.lastFailure() : undefined;
    if (failure) send(this.iopub, 'error', failure);
    send(socket, 'execute_reply', { ...reply, ...failure });
  }
}
