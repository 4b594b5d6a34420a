// The folder by which Jupyter and VS Code know our kernel.
import { existsSync, readFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { writeWhole } from '../node/files.js';
import { VERSION } from '../runtime/build.generated.js';
import { InputError } from '../runtime/errors.js';
import { SCRIPTS_VARIABLE } from '../views/figure.js';
import { KERNEL_COMMAND } from '../notebook/kernel/connection.js';
import { KERNELSPEC } from '../notebook/kernel/language.js';
import { writeScripts } from './site/assets.js';

export const DISPLAY_NAME = 'TypeScript (stickslip)';

/** The notebooks ask for the first. The second serves where a tslab of the user's own has that name. */
const NAMES = [KERNELSPEC.name, 'stickslip'];

const folderOf = (data: string, name: string): string => join(data, 'kernels', name);

/** `data` is one of Jupyter's data folders. Gives the kernel's folder in it. */
export async function writeKernelSpec(data: string, name: string = KERNELSPEC.name): Promise<string> {
  // Every Jupyter server offers the files of a kernel's folder here, which lets plots draw with no extension.
  const folder = folderOf(data, name);
  const url = `/kernelspecs/${name}`;
  const specification = {
    argv: [...KERNEL_COMMAND, '{connection_file}'],
    display_name: DISPLAY_NAME,
    language: KERNELSPEC.language,
    interrupt_mode: process.platform === 'win32' ? 'message' : 'signal',
    env: { [SCRIPTS_VARIABLE]: url },
    metadata: { stickslip: VERSION },
  };
  await writeWhole(join(folder, 'kernel.json'), JSON.stringify(specification, null, 2));
  await writeScripts(folder, url);
  return folder;
}

/** Where Jupyter keeps the user's data, by its own rules. */
function userData(): string {
  const { JUPYTER_DATA_DIR, XDG_DATA_HOME, APPDATA } = process.env;
  if (JUPYTER_DATA_DIR) return resolve(JUPYTER_DATA_DIR);
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Jupyter');
  if (process.platform === 'win32') return APPDATA ? join(APPDATA, 'jupyter') : join(homedir(), '.jupyter', 'data');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'jupyter');
}

function isOurs(name: string): boolean {
  try {
    const text = readFileSync(join(folderOf(userData(), name), 'kernel.json'), 'utf8');
    return 'stickslip' in (JSON.parse(text) as { metadata: object }).metadata;
  } catch {
    return false;
  }
}

/** Registers the kernel for the user, and gives its folder. Another's kernel is never replaced. */
export function registerKernel(): Promise<string> {
  const name = NAMES.find(isOurs) ?? NAMES.find((each) => !existsSync(folderOf(userData(), each)));
  if (name) return writeKernelSpec(userData(), name);
  throw new InputError(`Other kernels in ${userData()} are named ${NAMES.join(' and ')}. Remove or rename one.`);
}

/** Gives the folders that it removed. */
export async function unregisterKernel(): Promise<string[]> {
  const folders = NAMES.filter(isOurs).map((name) => folderOf(userData(), name));
  for (const folder of folders) await rm(folder, { recursive: true });
  return folders;
}
