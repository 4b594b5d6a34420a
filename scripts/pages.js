// Bundles what the live pages load into dist/pages. src/workbook/live/scripts.ts says how they load it.
import { build } from 'esbuild';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { relative } from 'node:path';
import { cached } from './cache.js';

const LIVE = 'dist/workbook/live';
/** TypeScript asks for these only where it runs in Node. */
const OF_NODE = [
  'fs',
  'path',
  'os',
  'crypto',
  'buffer',
  'inspector',
  'perf_hooks',
  'source-map-support',
  '@microsoft/*',
];

/** A classic script. `entry` is a file or a package. */
async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await build({
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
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
  // Comments are most of plotly's 1.3 MB, and would delay the first cell.
  const printer = ts.createPrinter({ removeComments: true });
  for (const [name, text] of read) {
    if (/plotly.*\.d\.ts$/.test(name)) {
      read.set(name, printer.printFile(ts.createSourceFile(name, text, ts.ScriptTarget.Latest)));
    }
  }
  const inPage = (name) =>
    name.includes('node_modules/') ? name.replace(/^.*?node_modules/, '') : `/stickslip/${name}`;
  const files = Object.fromEntries([...read].map(([name, text]) => [`/node_modules${inPage(name)}`, text]));
  return {
    text: `document.currentScript.provided = ${JSON.stringify(JSON.stringify(files))};\n`,
    inputs: [...read.keys()],
  };
}

/** Code for a worker is handed on as the source of a function, which spares it the escapes of a string. */
async function forWorker(entry, options) {
  const { text, inputs } = await bundle(entry, { globalName: 'library', ...options });
  return { text: `document.currentScript.provided = String(function () {${text}\nreturn library;\n});\n`, inputs };
}

const SCRIPTS = {
  reader: () => bundle(`${LIVE}/reader.js`),
  editor: () => bundle(`${LIVE}/main.js`),
  compiler: () => forWorker(`${LIVE}/compiler/worker.js`, { external: OF_NODE }),
  declarations,
  kernel: () => forWorker(`${LIVE}/kernel/worker.js`, { alias: { h5wasm: `./${LIVE}/kernel/h5wasm.js` } }),
  // The names of its classes show in what cells print.
  mathjs: () => forWorker('mathjs', { keepNames: true }),
  // Its WebAssembly is a string, which escapes would make twice as long. It warns of code that only Node runs.
  h5wasm: () => forWorker('h5wasm', { charset: 'utf8', external: ['node:*'], logLevel: 'error' }),
};

/** Gives the paths of all files that went into the bundles. */
export async function bundlePages() {
  mkdirSync('dist/pages', { recursive: true });
  const written = Object.entries(SCRIPTS).map(async ([name, make]) => {
    const { text, inputs } = await cached(`page-${name}`, make);
    writeFileSync(`dist/pages/${name}.js`, text);
    return inputs;
  });
  return (await Promise.all(written)).flat();
}
