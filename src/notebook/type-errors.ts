// Rewords the type errors that a beginner meets first, for the kernel and for the page.

const TARGET =
  /is not assignable to (?:parameter of )?type '(?:readonly )?(Model|Body|Contact|FrictionLaw|Solve\w+|Case)\b/;
const WIDENED = /^Type '(?:string|number)' is not assignable to type '(?:"|\d|Plane|CellType|\w*Element)/;
const FOR_SHOW = /is not assignable to parameter of type 'Showable'/;
const PROPERTY = /^(?:Types of property|The types of) '([^']+)'/;

export function notShowableMessage(isPromise: boolean): string {
  const hint = isPromise ? 'Put await before the promise.' : 'Use console.log for the rest.';
  return `show takes figures, arquero tables, scorecards, solutions, models and Markdown strings. ${hint}`;
}

/**
 * `chain` is one complaint of the compiler, from its head down to its cause. In a plain variable, TypeScript takes
 * `plane: 'strain'` for any string, and then complains of each level of the model. That becomes one line with the fix.
 */
export function explainTypeError(chain: readonly string[]): readonly string[] {
  // The compiler would go on to list the private fields of an arquero table.
  if (FOR_SHOW.test(chain[0]) && chain.some((line) => line.includes("properties from type 'Table'"))) {
    return [notShowableMessage(chain[0].startsWith("Argument of type 'Promise<"))];
  }
  const type = TARGET.exec(chain[0])?.[1];
  if (!type || !chain.some((line) => WIDENED.test(line))) return chain;
  const key = chain.map((line) => PROPERTY.exec(line)?.[1]).findLast(Boolean);
  return [
    `This was written in a plain variable, where TypeScript forgets which value ${key ?? 'a key'} has. Give the variable ` +
      `its type, as in "const x: ${type} = { … }" after "import type { ${type} } from 'stickslip'", or put "as const" after its closing brace.`,
  ];
}
