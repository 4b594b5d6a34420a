// Reads from a cell's source which names it declares, uses and changes.
import ts from '@tslab/typescript-for-tslab';
import type { CellNames, Declaration } from '../needs.js';

/** The methods of arrays, maps, sets and generators that change their object. */
const CHANGING_METHOD = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear|next)$/;
/** Stands for the state that `expectWarnings` sets. */
const WARNINGS = '#warnings';
/** Stands for a file that a cell saves. Any string may be the path by which a later cell reads it. */
const fileNamed = (path: string): string => `#file ${path}`;

interface Found {
  readonly uses: Set<string>;
  readonly changes: Set<string>;
}
const nothing = (): Found => ({ uses: new Set(), changes: new Set() });

export function parseCell(source: string): ts.SourceFile {
  // The export makes it a module, in which `await` may stand at the top level.
  return ts.createSourceFile('cell.ts', `${source}\nexport {};`, ts.ScriptTarget.ES2022, true);
}

/** A checker that knows this one file, and so finds no declaration for what comes from elsewhere. */
function checkerFor(file: ts.SourceFile): ts.TypeChecker {
  const host: ts.CompilerHost = {
    getSourceFile: (name) => (name === file.fileName ? file : undefined),
    fileExists: (name) => name === file.fileName,
    readFile: () => undefined,
    writeFile: () => undefined,
    getDefaultLibFileName: () => '',
    getCurrentDirectory: () => '',
    getCanonicalFileName: (name) => name,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => '\n',
  };
  return ts.createProgram([file.fileName], { noLib: true, noResolve: true, types: [] }, host).getTypeChecker();
}

/** False for the name of a property or a label, and for a name where it is declared. */
function isReference(node: ts.Identifier): boolean {
  const parent = node.parent as ts.Node & Partial<Record<'name' | 'propertyName' | 'label', ts.Node>>;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  return ![parent.name, parent.propertyName, parent.label].includes(node);
}

/** How the value that `node` names is changed there, if it is. */
function changeAt(node: ts.Node): 'assignment' | 'method' | undefined {
  const { parent } = node;
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && kind >= FirstAssignment && kind <= LastAssignment ? 'assignment' : undefined;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken ? 'assignment' : undefined;
  }
  if (ts.isDeleteExpression(parent)) return 'assignment';
  if (ts.isCallExpression(parent)) {
    if (parent.arguments[0] === node && parent.expression.getText() === 'Object.assign') return 'assignment';
    const isMethod = parent.expression === node && ts.isPropertyAccessExpression(node);
    return isMethod && CHANGING_METHOD.test(node.name.text) ? 'method' : undefined;
  }
  const isPart =
    (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) && parent.expression === node;
  const isWrapped = ts.isParenthesizedExpression(parent) || ts.isAsExpression(parent) || ts.isNonNullExpression(parent);
  // On the left of an assignment these are patterns, as in [a, b] = [b, a].
  const isPattern =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isObjectLiteralElementLike(parent);
  if (isPattern) {
    return changeAt(parent) === 'assignment' && !ts.isCallExpression(parent.parent) ? 'assignment' : undefined;
  }
  return isPart || isWrapped ? changeAt(parent) : undefined;
}

function kindOf({ flags, valueDeclaration }: ts.Symbol): Declaration['kind'] {
  if (flags & ts.SymbolFlags.Alias) return 'import';
  const isConstant = !valueDeclaration || ts.getCombinedNodeFlags(valueDeclaration) & ts.NodeFlags.Const;
  return flags & ts.SymbolFlags.Variable && !isConstant ? 'variable' : 'constant';
}

export function namesIn(source: string): CellNames {
  const file = parseCell(source);
  const checker = checkerFor(file);
  const meanings = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias;
  const declared = checker.getSymbolsInScope(file, meanings).filter(({ declarations }) => declarations?.length);
  const all = nothing();
  const laterByStatement = new Map<ts.Node, Found>(file.statements.map((statement) => [statement, nothing()]));

  function noteName(node: ts.Identifier, found: Found): void {
    const { parent, text } = node;
    const symbol = ts.isShorthandPropertyAssignment(parent)
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(node);
    const isInner = symbol?.declarations?.length && !declared.includes(symbol);
    if (isInner) return;
    found.uses.add(text);
    const change = changeAt(node);
    // math.add(…) changes nothing.
    if (change === 'assignment' || (change === 'method' && text !== 'math')) found.changes.add(text);
    if (!ts.isCallExpression(parent) || parent.expression !== node) return;
    const [first] = parent.arguments;
    if (text === 'expectWarnings') found.changes.add(WARNINGS);
    if (text === 'save' && first && ts.isStringLiteralLike(first)) found.changes.add(fileNamed(first.text));
  }
  function visit(node: ts.Node, later: Found, isInFunction: boolean): void {
    for (const found of isInFunction ? [all, later] : [all]) {
      if (ts.isIdentifier(node) && isReference(node)) noteName(node, found);
      if (ts.isStringLiteralLike(node)) found.uses.add(fileNamed(node.text));
      if (ts.isAwaitExpression(node)) found.uses.add(WARNINGS); // all that solves is awaited
    }
    ts.forEachChild(node, (child) => visit(child, later, isInFunction || ts.isFunctionLike(node)));
  }
  for (const [statement, later] of laterByStatement) visit(statement, later, false);

  const declares = new Map<string, Declaration>();
  for (const symbol of declared) {
    const statement = ts.findAncestor(symbol.declarations?.at(-1), (node) => laterByStatement.has(node));
    const kind = kindOf(symbol);
    declares.set(symbol.name, { kind, later: laterByStatement.get(statement ?? file) ?? nothing() });
    if (kind === 'import') continue;
    all.uses.delete(symbol.name);
    all.changes.delete(symbol.name);
  }
  return { declares, ...all };
}
