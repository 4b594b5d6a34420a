import { readFileSync } from 'node:fs';
import { packagePath } from '../src/node/package-root.js';

const README = readFileSync(packagePath('README.md'), 'utf8');

/** The flags with which the README installs from git. */
export const GIT_FLAGS = /^npm install (.*) git\+URL/m.exec(README)[1].split(' ');

/** The README's example, and what its last comment says that it prints. */
export const [, EXAMPLE, PRINTED] = /```js\n([^]*?\/\/ (.*)\n)```/.exec(README);
