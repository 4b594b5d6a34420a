// Redirects what a cell writes to standard output and standard error.
import { StringDecoder } from 'node:string_decoder';

type Callback = (error?: Error | null) => void;

/** A stand-in for a stream's `write(chunk, encoding?, callback?)`, which hands the text to `send`. */
export function writerTo(send: (text: string) => void): NodeJS.WriteStream['write'] {
  const decoder = new StringDecoder(); // the bytes of one character may come in two chunks
  return (chunk: string | Uint8Array, second?: BufferEncoding | Callback, third?: Callback): boolean => {
    const encoding = typeof second === 'string' ? second : undefined;
    const callback = typeof second === 'function' ? second : third;
    const text = decoder.write(typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk);
    if (text) send(text);
    if (callback) process.nextTick(callback, null);
    return true;
  };
}
