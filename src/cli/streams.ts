// Whatever becomes of standard output and standard error, a command goes on and writes its files.
import { fstatSync, writeFileSync } from 'node:fs';
import { EXIT } from './exit.js';

/** Node takes a short write to a redirected file for a whole one, so that a full disk would go unnoticed. */
function writeAllOf(chunk: Uint8Array, _: BufferEncoding, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

export function guardStandardStreams(): void {
  let failure: Error | undefined;
  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writeAllOf;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` closes the pipe once it has all that it wants.
    if (error.code !== 'EPIPE') failure ??= error;
  });
  process.stderr.on('error', () => undefined); // there is nowhere left to report it
  process.on('exit', () => {
    if (!failure) return;
    console.error(`stickslip: Standard output is incomplete: ${failure.message}`);
    process.exitCode = EXIT.failure;
  });
}
