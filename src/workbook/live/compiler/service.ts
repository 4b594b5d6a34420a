// TypeScript's language service on the cells of a notebook. Each cell is a module that exports all its names, and
// imports those of the cells above it.
import ts from '@tslab/typescript-for-tslab';
import { explainTypeError } from '../../../notebook/type-errors.js';
import { noModuleMessage, type Program } from '../kernel/messages.js';
import { type CellNames, ownersAmong } from '../needs.js';
import { namesIn } from './names.js';
import { transpile } from './transpile.js';

/** A cell, by its place among the sources of all cells. */
export interface CellAt {
  readonly sources: readonly string[];
  readonly place: number;
}

/** Offsets into the cell's source. */
interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Problem extends Span {
  readonly line: number;
  readonly message: string;
}

export interface Description {
  readonly signature: string;
  readonly documentation: string;
}

export interface Completions {
  readonly from: number;
  readonly options: { readonly name: string; readonly kind: string; readonly isLikely: boolean }[];
}

/** Those of tslab, with a worker's globals in place of Node's. scripts/pages.js gathers the declarations for the same. */
const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Node10,
  esModuleInterop: true,
  skipLibCheck: true,
  types: [],
};

// The compiler's numbers for some of its complaints.
const ASSIGNMENT_TO_IMPORT = 2632;
const UNKNOWN_MODULE = 2307;
const NAME_FROM_NODE = 2591;
const NAME_FROM_WINDOW = 2584;
/** Without a suggestion, with one, and in `{ name }`. */
const UNKNOWN_NAME = [2304, 2552, 18004];
/** The compiler ranks completions by a text. Locals, members and strings come before this one, which globals have. */
const RANK_OF_GLOBALS = '15';

const pathOf = (place: number): string => `/cell-${place}.ts`;

function chainOf(message: string | ts.DiagnosticMessageChain): string[] {
  return typeof message === 'string' ? [message] : [message.messageText, ...(message.next ?? []).flatMap(chainOf)];
}

function descriptionOf(found: Pick<ts.QuickInfo, 'displayParts' | 'documentation'>): Description {
  // To the reader, a name of an earlier cell is no import.
  const signature = ts.displayPartsToString(found.displayParts).replace(/^\(alias\) |\nimport \S+$/g, '');
  return { signature, documentation: ts.displayPartsToString(found.documentation).replace(/\s*\n\s*/g, ' ') };
}

export class CellService {
  private readonly service: ts.LanguageService;
  private namesBySource = new Map<string, CellNames>();
  private cells = new Map<string, string>();

  /** `declarations` holds the text of each file by its path. */
  constructor(declarations: Readonly<Record<string, string>>) {
    const readFile = (path: string): string | undefined => this.cells.get(path) ?? declarations[path];
    this.service = ts.createLanguageService({
      getCompilationSettings: () => OPTIONS,
      getScriptFileNames: () => [...this.cells.keys()],
      getScriptVersion: (path) => this.cells.get(path) ?? '',
      getScriptSnapshot: (path) => {
        const text = readFile(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      getCurrentDirectory: () => '/',
      getDefaultLibFileName: () => '/node_modules/@tslab/typescript-for-tslab/lib/lib.d.ts',
      useCaseSensitiveFileNames: () => true,
      fileExists: (path) => readFile(path) !== undefined,
      readFile,
    });
  }

  names(sources: readonly string[]): CellNames[] {
    const names = sources.map((source) => this.namesBySource.get(source) ?? namesIn(source));
    this.namesBySource = new Map(sources.map((source, place) => [source, names[place]]));
    return names;
  }

  /** Makes the cells the service's files. Gives the offset in its file at which the cell's source starts. */
  private open({ sources, place }: CellAt): number {
    const names = this.names(sources);
    const preludes = names.map(({ declares }, k) => {
      const visible = [...ownersAmong(names.slice(0, k))].filter(([name]) => !declares.has(name));
      const imports = names.slice(0, k).map((_, from) => {
        const taken = visible.filter(([, owner]) => owner === from).map(([name]) => name);
        return `import { ${taken.join()} } from './cell-${from}';`;
      });
      return `${imports.join('')}\n`;
    });
    const textOf = (k: number): string =>
      `${preludes[k]}${sources[k]}\nexport { ${[...names[k].declares.keys()].join()} };`;
    this.cells = new Map(sources.map((_, k) => [pathOf(k), textOf(k)]));
    return preludes[place].length;
  }

  /** Why Jupyter would refuse to run the cell. */
  problems(cell: CellAt): Problem[] {
    const offset = this.open(cell);
    const source = cell.sources[cell.place];
    const names = this.names(cell.sources);
    const earlier = names.slice(0, cell.place);
    const isInSource = ({ start = -1 }: ts.Diagnostic): boolean => start >= offset && start <= offset + source.length;
    const syntax = this.service.getSyntacticDiagnostics(pathOf(cell.place));
    const found =
      syntax.length > 0 ? syntax : this.service.getSemanticDiagnostics(pathOf(cell.place)).filter(isInSource);
    return found.flatMap(({ start = 0, length = 0, code, messageText }) => {
      // A missing bracket shows only after the end of the source.
      const from = Math.min(start - offset, source.length);
      const to = Math.min(from + length, source.length);
      const text = source.slice(from, to);
      let message = explainTypeError(chainOf(messageText)).join('\n  ');
      if (code === UNKNOWN_MODULE) message = noModuleMessage(text.slice(1, -1));
      if (code === NAME_FROM_NODE) message = `${text} belongs to Node, and a page does not have it.`;
      if (code === NAME_FROM_WINDOW) message = `Cells have no ${text}. Use show or console.log for output.`;
      if (UNKNOWN_NAME.includes(code)) {
        const below = names.findIndex(({ declares }, k) => k > cell.place && declares.has(text));
        if (below >= 0) message = `'${text}' comes from cell ${below + 1}, and a cell knows only the names above it.`;
      }
      if (code === ASSIGNMENT_TO_IMPORT) {
        const declaration = earlier.findLast(({ declares }) => declares.has(text))?.declares.get(text);
        if (declaration?.kind === 'variable') return [];
        if (declaration?.kind === 'constant') message = `Cannot assign to '${text}' because it is a constant.`;
      }
      return { from, to, line: source.slice(0, from).split('\n').length, message };
    });
  }

  program({ sources, place }: CellAt): Program {
    const names = this.names(sources);
    const { declares } = names[place];
    const earlier = [...ownersAmong(names.slice(0, place)).keys()].filter((name) => !declares.has(name));
    return transpile(sources[place], [...declares.keys()], earlier);
  }

  completions(cell: CellAt, cursor: number): Completions | undefined {
    const offset = this.open(cell);
    const found = this.service.getCompletionsAtPosition(pathOf(cell.place), offset + cursor, {});
    if (!found) return undefined;
    const isInString = found.entries[0]?.kind === ts.ScriptElementKind.string;
    const typed = (isInString ? /[^'"`\n]*$/ : /[\p{L}\d_$]*$/u).exec(cell.sources[cell.place].slice(0, cursor));
    return {
      from: cursor - (typed?.[0].length ?? 0),
      options: found.entries.map(({ name, kind, sortText }) => ({ name, kind, isLikely: sortText < RANK_OF_GLOBALS })),
    };
  }

  /** Of one of the completions at the cursor. */
  details(cell: CellAt, cursor: number, name: string): Description | undefined {
    const at = this.open(cell) + cursor;
    const found = this.service.getCompletionEntryDetails(pathOf(cell.place), at, name, {}, undefined, {}, undefined);
    return found && descriptionOf(found);
  }

  hover(cell: CellAt, cursor: number): (Description & Span) | undefined {
    const offset = this.open(cell);
    const found = this.service.getQuickInfoAtPosition(pathOf(cell.place), offset + cursor);
    if (!found) return undefined;
    const from = found.textSpan.start - offset;
    return { ...descriptionOf(found), from, to: from + found.textSpan.length };
  }
}
