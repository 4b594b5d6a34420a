// Rewrites a cell's shorthand properties before tslab compiles it.
import ts from '@tslab/typescript-for-tslab';

/** Writes `{ units }` out as `{ units: units }`. In the short form, tslab cannot find a variable of an earlier cell. */
export function withoutShorthand(source: string): string {
  const names: ts.Identifier[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest));
  return names.reduceRight((text, { end, text: name }) => `${text.slice(0, end)}: ${name}${text.slice(end)}`, source);
}
