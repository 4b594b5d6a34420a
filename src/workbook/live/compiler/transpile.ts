// Turns a cell into JavaScript with the meaning that tslab gives it. Its own names are local, and are also exported.
// The names of earlier cells are looked up whenever they are read, so that a later declaration replaces an earlier one.
import ts from '@tslab/typescript-for-tslab';
import { EARLIER_CELLS, type Program } from '../kernel/messages.js';
import { parseCell } from './names.js';

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  esModuleInterop: true,
  noImplicitUseStrict: true,
  sourceMap: true,
};

/** Has each statement tell `$cell` its line, and the last one its value. No line moves. */
function instrumented(source: string): string {
  const file = parseCell(source);
  const statements = file.statements.slice(0, -1); // the last is parseCell's own
  let text = source;
  for (const statement of statements.toReversed()) {
    const start = statement.getStart();
    if (statement === statements.at(-1) && ts.isExpressionStatement(statement)) {
      const { end } = statement.expression;
      text = `${text.slice(0, start)}$cell.value = (${text.slice(start, end)})${text.slice(end)}`;
    }
    const line = file.getLineAndCharacterOfPosition(start).line + 1;
    text = `${text.slice(0, start)};$cell.line = ${line};${text.slice(start)}`;
  }
  return text;
}

export function transpile(source: string, own: readonly string[], earlier: readonly string[]): Program {
  // The import shares the first line, so that the source map has the cell's own line numbers.
  const text = `import { ${earlier.join()} } from '${EARLIER_CELLS}';${instrumented(source)}\nexport { ${own.join()} };`;
  const { outputText, sourceMapText = '' } = ts.transpileModule(text, { compilerOptions: OPTIONS });
  return {
    code: outputText.replace(/^\/\/# sourceMappingURL=.*/m, ''),
    sourceMap: sourceMapText,
    modules: ts.preProcessFile(source, true, true).importedFiles.map(({ fileName }) => fileName),
  };
}
