// The public API as text: what each entry point exports, and every declaration of ours that those reach.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { packagePath } from '../../src/node/package-root.js';

const { exports } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
const entries = Object.entries(exports)
  .filter(([name]) => !name.endsWith('.json'))
  .map(([name, to]) => [name.replace('.', 'stickslip'), packagePath(to.types ?? to.replace(/js$/, 'd.ts'))]);
const program = ts.createProgram(
  entries.map(([, path]) => path),
  { module: ts.ModuleKind.NodeNext, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const resolved = (symbol) => (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const isOurs = (node) => join(node.getSourceFile().fileName).startsWith(packagePath('dist'));

function exportsOf(module, from) {
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const symbol = resolved(exported);
    if (symbol.flags & ts.SymbolFlags.ValueModule) return exportsOf(symbol, `${from}: ${exported.name}`);
    const isDocumented = symbol.getDocumentationComment(checker).length > 0;
    return { from, name: exported.name, symbol, isDocumented, isValue: !!(symbol.flags & ts.SymbolFlags.Value) };
  });
}

export const EXPORTS = entries.flatMap(([name, path]) =>
  exportsOf(checker.getSymbolAtLocation(program.getSourceFile(path)), name),
);

export function surface() {
  const reached = new Set(EXPORTS.map(({ symbol }) => symbol));
  function follow(node) {
    const symbol = ts.isIdentifier(node) && resolved(checker.getSymbolAtLocation(node));
    if (symbol && symbol.declarations?.some((each) => isOurs(each) && isTopLevel(each))) reached.add(symbol);
    ts.forEachChild(node, follow);
  }
  const isTopLevel = (node) => ts.isVariableDeclaration(node) || (node.parent && ts.isSourceFile(node.parent));
  for (const symbol of reached) symbol.declarations.forEach(follow);

  const textOf = (node) =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^(export )?(declare )?/, '')
      .replace(/^ *private .*\n/gm, '');
  const sections = new Map();
  for (const symbol of reached) {
    const { from = 'reached through those, and not exported', name = symbol.name } =
      EXPORTS.find((each) => each.symbol === symbol) ?? {};
    const text = symbol.declarations.map(textOf).join('\n').replace(symbol.name, name);
    sections.set(from, [...(sections.get(from) ?? []), text]);
  }
  const names = (from) => EXPORTS.flatMap((each) => (each.from === from ? each.name : [])).sort();
  return [...sections]
    .map(
      ([from, texts]) =>
        `// ${from}\n// ${names(from).join(', ')}`.replace(/\n\/\/ $/, '') + `\n\n${texts.sort().join('\n')}\n`,
    )
    .join('\n');
}
