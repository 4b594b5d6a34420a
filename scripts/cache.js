// Keeps the slow products of the build, for as long as the files that they were made from stay the same.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = 'node_modules/.cache/stickslip';

/** The lock file stands for every file of another package, and the scripts for how a product is made. */
function digestOf(inputs) {
  const digest = createHash('sha256');
  const always = ['package.json', 'package-lock.json', ...readdirSync('scripts').map((name) => `scripts/${name}`)];
  for (const path of [...always, ...inputs.filter((each) => !each.includes('node_modules/'))]) {
    digest.update(path).update(existsSync(path) ? readFileSync(path) : '');
  }
  return digest.digest('hex');
}

function stored(path) {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined; // never made, or cut short
  }
}

/** `make` gives `{ text, inputs }`: the product, and the paths of the files that it read. So does this. */
export async function cached(name, make) {
  const path = `${FOLDER}/${name}.json`;
  const old = stored(path);
  if (old && old.digest === digestOf(old.inputs)) return old;
  const { text, inputs } = await make();
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(path, JSON.stringify({ digest: digestOf(inputs), inputs, text }));
  return { text, inputs };
}
