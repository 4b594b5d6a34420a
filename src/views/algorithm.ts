// The source of an algorithm: as a listing, and as a cell that makes it a method of the reader's own.
import { SOURCES } from './sources.generated.js';
import { ALGORITHM_MIME, type Bundle } from './mime.js';

interface Listing {
  /** Files of solvers/, without their endings. */
  readonly files: readonly string[];
  /** The files that call it. They join its cell, so that an edit reaches the method of the paper's table. */
  readonly callers?: readonly string[];
  /** For what is no method by itself: code that makes one of it. */
  readonly asMethod?: string;
}

const REPEATED_TRESCA = `import { activeSetTresca, type Method } from './active-set-tresca.js';

/** ActiveSetTresca, repeated until the slip bounds settle. Each Tresca solve gains three digits. */
export const repeatedTresca: Method = {
  ...activeSetTresca,
  name: 'successive-approximations',
  law: 'coulomb',
  iterate: successiveApproximations(activeSetTresca.iterate, 1e-3),
};
`;

/** `'mssn'` has IMSSN too, and `'tfeti'` has SMALSE-M. */
export type AlgorithmName =
  | 'active-set-tresca'
  | 'snm'
  | 'mprgp'
  | 'successive-approximations'
  | 'active-set-coulomb'
  | 'ssn'
  | 'mssn'
  | 'gimssn'
  | 'semismooth-star'
  | 'pdas'
  | 'full-newton'
  | 'kprgp'
  | 'tfeti';

const LISTINGS: Readonly<Record<AlgorithmName, Listing>> = {
  'active-set-tresca': { files: ['active-set-tresca'] },
  snm: { files: ['snm'] },
  mprgp: { files: ['mprgp'] },
  'successive-approximations': { files: ['successive-approximations'], asMethod: REPEATED_TRESCA },
  'active-set-coulomb': { files: ['active-set-coulomb'] },
  ssn: { files: ['ssn'] },
  mssn: { files: ['mssn'] },
  gimssn: { files: ['gimssn'] },
  'semismooth-star': { files: ['semismooth-star'] },
  pdas: { files: ['pdas', 'steps/robin-condition'] },
  'full-newton': { files: ['full-newton'] },
  kprgp: { files: ['kprgp'], callers: ['smalse-m', 'tfeti'] },
  tfeti: { files: ['smalse-m', 'tfeti'] },
};

export const ALGORITHM_NAMES = Object.keys(LISTINGS) as AlgorithmName[];

/** The files of an algorithm, as the package was built from them. */
export function filesOf(name: AlgorithmName): { path: string; text: string }[] {
  return LISTINGS[name].files.map((file) => ({ path: `src/solvers/${file}.ts`, text: SOURCES[file] }));
}

const IMPORT = /^import (type )?\{([^}]*)\} from '[^']*';\n/gm;
const DECLARED_NAME = /^(?:export )?(?:const|function\*?|interface|type|class) ([\p{L}\d_]+)/gmu;
/** The constant that describes a method, and the method's name. */
const METHOD = /^export const (\w+): \w*Method = \{[^]*?name: '([^']+)'/gm;
/** The width of an editor in the pages, in characters. */
const LINE_WIDTH = 100;

/** One import of all that some files import, but for what they declare themselves. */
function importFor(text: string): string {
  const declared = [...text.matchAll(DECLARED_NAME)].map(([, name]) => name);
  const specifiers = [...text.matchAll(IMPORT)].flatMap(([, type = '', list]) =>
    list.split(',').flatMap((each) => (each.trim() ? type + each.trim() : [])),
  );
  const needed = [...new Set(specifiers)].filter((each) => !declared.includes(each.replace('type ', '')));
  const lines = `${needed.join(', ')},`.match(new RegExp(`\\S.{0,${LINE_WIDTH - 4}},`, 'g')) ?? [];
  return `import {\n  ${lines.join('\n  ')}\n} from 'stickslip/algorithms';\nimport { edited } from 'stickslip/notebook';\n`;
}

/** The algorithm's own text, with its imports led to the package's entry points, and its methods entered in `edited`. */
export function algorithmCell(name: AlgorithmName): string {
  const { files, callers = [], asMethod } = LISTINGS[name];
  const text = [[...files, ...callers].map((file) => SOURCES[file]), asMethod ?? []].flat().join('\n');
  const firstImport = text.search(IMPORT);
  const body = text
    .slice(firstImport)
    .replace(IMPORT, '')
    .replace(/^export /gm, '');
  const entries = [...text.matchAll(METHOD)].map(
    ([, constant, method]) => `edited['${method}'] = { ...${constant}, name: 'my ${method}' };`,
  );
  const ending = [
    '// Your version. withMethods(cases, edited) puts it into a study, and solve takes it as its method.',
    ...entries,
    `console.log("Your version is edited['${name}']. Run the cell of a table again, or give it to solve as the method.");`,
  ];
  return `${text.slice(0, firstImport)}${importFor(text)}${body}\n${ending.join('\n')}`;
}

/** A page shows the source of its own build. Other viewers show the Markdown. */
export function algorithmBundle(name: AlgorithmName): Bundle {
  const files = filesOf(name);
  const listings = files.map(({ path, text }) => `\`${path}\`\n\n\`\`\`typescript\n${text}\`\`\``);
  const advice = `**Edit this algorithm:** run \`showAlgorithm('${name}', { edit: true })\`, and the cell turns into its source.`;
  return {
    [ALGORITHM_MIME]: { name },
    'text/markdown': [...listings, advice].join('\n\n'),
    'text/plain': `The source of ${name}: ${files.map(({ path }) => path).join(', ')}`,
  };
}

/** Whether a cell can turn into an algorithm's source, and lose nothing. */
export function onlyShowsAlgorithm(source: string): boolean {
  return /^showAlgorithm\([^()]*\);?$/.test(source.trim());
}
