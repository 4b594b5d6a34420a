// The work of `stickslip reproduce`.
import { resultJson } from '../formats/results.js';
import { reproduce } from '../node/papers.js';
import { configureHost } from '../runtime/host.js';
import { warningPrinter } from '../runtime/warnings.js';
import { reproductionPage } from '../node/reproduction-page.js';
import { scorecardText } from '../views/scorecard.js';
import { FULL_PAGE } from './options.js';
import { requireOutputs, writeOutputs } from './outputs.js';

export interface ReproduceFlags {
  readonly full?: boolean;
  readonly records: string;
  readonly out?: readonly string[];
  readonly json?: boolean;
}

export async function reproducePapers(papers: readonly string[], flags: ReproduceFlags): Promise<void> {
  const { full, json, records, out = full ? [FULL_PAGE] : [] } = flags;
  requireOutputs(out, ['.md', '.json']);
  // The scorecard itself tells how each run ended.
  const print = warningPrinter();
  configureHost({ showWarnings: (warnings) => print(warnings.filter(({ code }) => code !== 'not-converged')) });
  const card = await reproduce(papers, full ? { size: 'full', records } : {});
  process.stdout.write(json ? resultJson({ kind: 'scorecard', ...card }) : `${scorecardText(card)}\n`);
  await writeOutputs(out, {
    '.md': () => reproductionPage(card, ['stickslip reproduce', ...papers, ...(full ? ['--full'] : [])].join(' ')),
    '.json': () => resultJson({ kind: 'scorecard', ...card }, 2),
  });
  if (out.length > 0) console.error(`Wrote ${out.join(' and ')}.`);
}
