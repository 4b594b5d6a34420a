// A user's own copy of the workbook. It links to the installed package, and so needs no network.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { cp, mkdir, rm, symlink } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { writeWhole } from '../node/files.js';
import { packagePath } from '../node/package-root.js';
import { InputError } from '../runtime/errors.js';

/** What the notebooks import besides us, and the types that their cells are checked against. */
const COMPANIONS = ['@types/node', 'arquero', 'mathjs'];
const COMMAND = 'dist/cli/main.js';

const README = `# A stickslip workbook

- \`npm start\` runs the notebooks in \`notebooks/\`, and writes their pages to \`out/workbook\`.
- \`npm run lab\` opens them in Jupyter. For VS Code, run \`npx stickslip kernel install\` once.
- \`npx stickslip solve data/examples/punch-2d.json\` solves a problem file.

\`node_modules/\` links to the stickslip that made this folder. Should either move without the other, delete
\`node_modules/\` and run \`npm install --allow-git=root SOURCE\` here, with stickslip's git URL or packed file. The manual is in \`node_modules/stickslip/docs\`.
`;

function folderOfDependency(name: string): string {
  const candidates = createRequire(import.meta.url).resolve.paths(name) ?? [];
  return candidates.map((modules) => join(modules, name)).find(existsSync) as string;
}

/** Relative, so that a project can move with its workbook. Windows gets a junction, which needs no privilege. */
async function link(target: string, path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await symlink(relative(dirname(path), realpathSync(target)), path, 'junction');
}

function manifestFor(book: string): string {
  const own = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { dependencies: Record<string, string> };
  const dependencies = {
    ...Object.fromEntries(COMPANIONS.map((name) => [name, own.dependencies[name]])),
    stickslip: `file:${relative(book, realpathSync(packagePath())).replaceAll('\\', '/')}`,
  };
  const scripts = { start: 'stickslip workbook', lab: 'stickslip lab' };
  return `${JSON.stringify({ private: true, type: 'module', scripts, dependencies }, null, 2)}\n`;
}

async function fill(book: string): Promise<void> {
  const modules = join(book, 'node_modules');
  for (const name of readdirSync(packagePath('notebooks')).filter((each) => each.endsWith('.ipynb'))) {
    await cp(packagePath('notebooks', name), join(book, 'notebooks', name));
  }
  await cp(packagePath('data', 'examples'), join(book, 'data', 'examples'), { recursive: true });
  await cp(packagePath('data', 'problem.schema.json'), join(book, 'data', 'problem.schema.json'));
  await link(packagePath(), join(modules, 'stickslip'));
  for (const name of COMPANIONS) await link(folderOfDependency(name), join(modules, name));
  if (process.platform !== 'win32') await link(packagePath(COMMAND), join(modules, '.bin', 'stickslip'));
  else await writeWhole(join(modules, '.bin', 'stickslip.cmd'), `@node "%~dp0../stickslip/${COMMAND}" %*\r\n`);
  await writeWhole(join(book, 'package.json'), manifestFor(book));
  await writeWhole(join(book, 'README.md'), README);
  await writeWhole(join(book, '.gitignore'), 'node_modules/\nout/\n.ipynb_checkpoints/\n.stickslip-records/\n');
}

/** `npx` without an installation runs from a cache, which npm may empty. */
export const runsFromCache = (): boolean => /[\\/]_npx[\\/]/.test(packagePath());

/** Makes the workbook whole, or leaves the folder empty. */
export async function initWorkbook(folder: string): Promise<void> {
  const isEmpty = (): boolean => statSync(folder).isDirectory() && readdirSync(folder).length === 0;
  if (existsSync(folder) && !isEmpty()) {
    throw new InputError(`${folder}: There is something here already. Name a new or an empty folder.`);
  }
  await mkdir(folder, { recursive: true }).catch((error: Error) => {
    throw new InputError(`${folder}: No folder can be made there: ${error.message}`);
  });
  try {
    await fill(realpathSync(folder));
  } catch (error) {
    for (const name of readdirSync(folder)) await rm(join(folder, name), { recursive: true });
    throw error;
  }
}
