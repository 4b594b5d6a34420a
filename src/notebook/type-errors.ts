// Rewords the type error that a beginner meets first, for the kernel and for the page.

const TARGET =
  /is not assignable to (?:parameter of )?type '(?:readonly )?(Model|Body|Contact|FrictionLaw|Solve\w+|Case)\b/;
const WIDENED = /^Type '(?:string|number)' is not assignable to type '(?:"|\d|Plane|CellType|\w*Element)/;
const PROPERTY = /^(?:Types of property|The types of) '([^']+)'/;

/**
 * `chain` is one complaint of the compiler, from its head down to its cause. In a plain variable, TypeScript takes
 * `plane: 'strain'` for any string, and then complains of each level of the model. That becomes one line with the fix.
 */
export function explainTypeError(chain: readonly string[]): readonly string[] {
  const type = TARGET.exec(chain[0])?.[1];
  if (!type || !chain.some((line) => WIDENED.test(line))) return chain;
  const key = chain.map((line) => PROPERTY.exec(line)?.[1]).findLast(Boolean);
  return [
    `This was written in a plain variable, where TypeScript forgets which value ${key ?? 'a key'} has. Give the variable ` +
      `its type, as in "const x: ${type} = { … }" after "import type { ${type} } from 'stickslip'", or put "as const" after its closing brace.`,
  ];
}
