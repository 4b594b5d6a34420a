// Builds a checkout that is out of date. npm also runs this in an installed package, which has nothing to build.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (existsSync('src')) {
  const sources = ['src', 'data', 'scripts'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  );
  const inputs = [...sources, 'package.json', 'package-lock.json', 'tsconfig.json'];
  // The build writes this file last. Standard output stays free for the command that follows, which may print JSON.
  if (modified('dist/NOTICES.txt') < Math.max(...inputs.map(modified))) {
    execFileSync(process.execPath, ['scripts/build.js'], { stdio: ['ignore', 2, 2] });
  }
}
