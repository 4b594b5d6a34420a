// The sockets and the key by which a kernel and its client communicate.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../node/package-root.js';

export type Transport = 'ipc' | 'tcp';

/** The contents of a Jupyter connection file. */
export interface Connection extends Record<`${'shell' | 'iopub' | 'stdin' | 'control' | 'hb'}_port`, number> {
  readonly transport: string;
  readonly ip: string;
  readonly key: string;
  readonly signature_scheme: string;
}

/** The command that starts a kernel, to be followed by its connection file. */
export const KERNEL_COMMAND: readonly string[] = [process.execPath, packagePath('dist/notebook/kernel/main.js')];

/** Anyone on the computer can read a kernel's output from a port, but not from a socket in a private folder. */
export const SAFEST_TRANSPORT: Transport = process.platform === 'win32' ? 'tcp' : 'ipc';

const LONGEST_SOCKET_PATH = 103; // on macOS; Linux allows 107
const LONGEST_SOCKET_NAME = '/kernel-00000000-0000-0000-0000-000000000000-ipc-10'.length; // as Jupyter names them

/** A new folder that only its owner can enter: in `parent`, unless the paths of sockets would be too long there. */
export function makeSocketFolder(parent: string = tmpdir()): Promise<string> {
  const fits = (prefix: string): boolean =>
    SAFEST_TRANSPORT === 'tcp' || Buffer.byteLength(`${prefix}XXXXXX`) + LONGEST_SOCKET_NAME <= LONGEST_SOCKET_PATH;
  return mkdtemp([join(parent, 'run-'), join(tmpdir(), 'stickslip-')].find(fits) ?? '/tmp/stickslip-');
}

export function socketAddress({ transport, ip }: Connection, port: number): string {
  return transport === 'ipc' ? `ipc://${ip}-${port}` : `tcp://${ip}:${port}`;
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export async function newConnection(socketFolder: string, transport: Transport): Promise<Connection> {
  const [shell, iopub, stdin, control, heartbeat] = transport === 'ipc' ? [1, 2, 3, 4, 5] : await freePorts(5);
  return {
    transport,
    ip: transport === 'ipc' ? join(socketFolder, 'kernel') : '127.0.0.1',
    key: randomBytes(32).toString('hex'),
    signature_scheme: 'hmac-sha256',
    shell_port: shell,
    iopub_port: iopub,
    stdin_port: stdin,
    control_port: control,
    hb_port: heartbeat,
  };
}
