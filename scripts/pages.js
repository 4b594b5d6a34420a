// Bundles what the live pages load into dist/pages. src/workbook/live/scripts.ts says how they load it.
import { build } from 'esbuild';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { cached } from './cache.js';

const LIVE = 'dist/workbook/live';
/** TypeScript asks for these only where it runs in Node. */
const OF_NODE = ['fs', 'path', 'os', 'crypto', 'buffer', 'inspector', 'perf_hooks', 'source-map-support', '@microsoft/*'];

/** A classic script. `entry` is a file, or a package whose exports the script leaves in the variable `library`. */
async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    charset: 'utf8',
    legalComments: 'eof',
    metafile: true,
    write: false,
    entryPoints: [entry],
    ...options,
  });
  return { text: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

/** Every file that the page's compiler reads for the modules that a cell can import, by its path there, as JSON. */
function declarations() {
  const ts = createRequire(import.meta.url)('@tslab/typescript-for-tslab');
  const { types, typesVersions } = JSON.parse(readFileSync('package.json', 'utf8'));
  const options = {
    lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
    moduleResolution: ts.ModuleResolutionKind.Node10,
    types: [],
  };
  const read = new Map([['package.json', JSON.stringify({ types, typesVersions })]]);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => {
    const text = ts.sys.readFile(path);
    const name = relative('.', path).replaceAll('\\', '/');
    if (text !== undefined && !read.has(name)) read.set(name, text);
    return text;
  };
  const libraries = ['arquero', 'mathjs'].map(
    (name) => ts.resolveModuleName(name, 'cell.ts', options, host).resolvedModule.resolvedFileName,
  );
  ts.createProgram([types, ...Object.values(typesVersions['*']).flat(), ...libraries], options, host);
  const inPage = (name) => (name.includes('node_modules/') ? name.replace(/^.*?node_modules/, '') : `/stickslip/${name}`);
  const files = Object.fromEntries([...read].map(([name, text]) => [`/node_modules${inPage(name)}`, text]));
  return { text: JSON.stringify(files), inputs: [...read.keys()] };
}

/** These run in the page itself. */
const SCRIPTS = {
  reader: () => bundle(`${LIVE}/reader.js`),
  editor: () => bundle(`${LIVE}/main.js`),
};

/** These reach a worker as text. */
const TEXTS = {
  compiler: () => bundle(`${LIVE}/compiler/worker.js`, { external: OF_NODE }),
  // The names of classes and functions show in what cells print.
  kernel: () => bundle(`${LIVE}/kernel/worker.js`, { alias: { h5wasm: `./${LIVE}/kernel/h5wasm.js` }, keepNames: true }),
  mathjs: () => bundle('mathjs', { globalName: 'library', keepNames: true }),
  h5wasm: () => bundle('h5wasm', { globalName: 'library', external: ['node:*'], logLevel: 'error' }),
  declarations,
};

/** Gives the paths of all files that went into the bundles. */
export async function bundlePages() {
  mkdirSync('dist/pages', { recursive: true });
  const written = Object.entries({ ...SCRIPTS, ...TEXTS }).map(async ([name, make]) => {
    const { text, inputs } = await cached(`page-${name}`, make);
    const script = name in TEXTS ? `document.currentScript.provided = ${JSON.stringify(text)};\n` : text;
    writeFileSync(`dist/pages/${name}.js`, script);
    return inputs;
  });
  return (await Promise.all(written)).flat();
}
