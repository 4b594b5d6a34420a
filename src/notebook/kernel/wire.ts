// Jupyter's wire format: routing frames, a delimiter, a signature, then header, parent, metadata and content as JSON.
import { createHmac, randomUUID, timingSafeEqual } from 'node:crypto';

type Fields = Readonly<Record<string, unknown>>;

export interface Message {
  readonly type: string;
  /** The id of the request that this answers. */
  readonly parentId?: string;
  readonly content: Fields;
  /** What an answer needs: the way back to the sender, and the header to quote. */
  readonly route: readonly Buffer[];
  readonly header: Fields;
}

export const PROTOCOL_VERSION = '5.3';
const DELIMITER = '<IDS|MSG>';
const SESSION = randomUUID();

/** An empty key turns signing off. */
function sign(key: string, parts: readonly (string | Buffer)[]): Buffer {
  return Buffer.from(key && parts.reduce((hash, part) => hash.update(part), createHmac('sha256', key)).digest('hex'));
}

export function encodeMessage(
  key: string,
  id: string,
  type: string,
  content: object,
  parent: Fields = {},
): (string | Buffer)[] {
  const sender = { session: SESSION, username: 'stickslip', version: PROTOCOL_VERSION };
  const header = { msg_id: id, msg_type: type, date: new Date().toISOString(), ...sender };
  const parts = [header, parent, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, sign(key, parts), ...parts];
}

/** Binary buffers may follow the content. They are not signed, and we need none. */
export function decodeMessage(key: string, frames: readonly Buffer[]): Message {
  const start = frames.findIndex((frame) => frame.length === DELIMITER.length && String(frame) === DELIMITER);
  const [signature, ...parts] = frames.slice(start + 1, start + 6);
  if (start < 0 || parts.length < 4) throw new Error('A message is incomplete.');
  const expected = sign(key, parts);
  if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) {
    throw new Error('A message has a wrong signature.');
  }
  const [header, parent, , content] = parts.map((part) => JSON.parse(String(part)) as Fields);
  const type = header.msg_type as string;
  const parentId = parent.msg_id as string | undefined;
  return { type, parentId, content, route: frames.slice(0, start), header };
}
