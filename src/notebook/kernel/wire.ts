// Jupyter's wire format: routing frames, a delimiter, a signature, then header, parent, metadata and content as JSON.
import { createHmac } from 'node:crypto';

export interface Message {
  readonly type: string;
  /** The id of the request that this answers. */
  readonly parentId?: string;
  readonly content: Readonly<Record<string, unknown>>;
}

const DELIMITER = '<IDS|MSG>';

function sign(key: string, parts: readonly string[]): string {
  return createHmac('sha256', key).update(parts.join('')).digest('hex');
}

export function encodeRequest(key: string, id: string, type: string, content: object): string[] {
  const date = new Date().toISOString();
  const header = { msg_id: id, msg_type: type, session: 'workbook', username: 'stickslip', date, version: '5.3' };
  const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return [DELIMITER, sign(key, parts), ...parts];
}

export function decodeMessage(key: string, frames: readonly Buffer[]): Message {
  const texts = frames.map(String);
  const [signature, ...parts] = texts.slice(texts.indexOf(DELIMITER) + 1).slice(0, 5);
  if (signature !== sign(key, parts)) throw new Error('A message from the kernel has a wrong signature.');
  const [header, parent, , content] = parts.map((part) => JSON.parse(part) as Record<string, unknown>);
  return { type: header.msg_type as string, parentId: parent.msg_id as string | undefined, content };
}
