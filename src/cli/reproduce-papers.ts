// The work of `stickslip reproduce`.
import { join } from 'node:path';
import { resultJson } from '../formats/results.js';
import { whyUnwritable } from '../node/files.js';
import '../node/platform.js';
import { PAPERS } from '../papers/all.js';
import { joinedScorecard, type Reproduction, reproductions } from '../papers/reproduce.js';
import { storedFileName, storedText } from '../papers/stored.js';
import { InputError } from '../runtime/errors.js';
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
  readonly store?: string;
  readonly json?: boolean;
}

async function storeRuns(folder: string, parts: readonly Reproduction[]): Promise<void> {
  for (const { paper, runs } of parts) {
    await writeOutputs([join(folder, storedFileName(paper))], { '.json': () => storedText(paper, runs) });
  }
}

export async function reproducePapers(papers: readonly string[], flags: ReproduceFlags): Promise<void> {
  const { full, json, records, store, out = full ? [FULL_PAGE] : [] } = flags;
  requireOutputs(out, ['.md', '.json']);
  if (store !== undefined) {
    if (!full) throw new InputError('--store: Only a full run is stored. Add --full.');
    const reason = whyUnwritable(join(store, storedFileName(PAPERS[0])));
    if (reason) throw new InputError(`--store ${store}: No file can be written there. ${reason}`);
  }
  // The scorecard itself tells how each run ended.
  const print = warningPrinter();
  configureHost({ showWarnings: (warnings) => print(warnings.filter(({ code }) => code !== 'not-converged')) });
  const parts = await reproductions(papers, full ? { size: 'full', records } : {});
  const card = joinedScorecard(parts);
  process.stdout.write(json ? resultJson({ kind: 'scorecard', ...card }) : `${scorecardText(card)}\n`);
  await writeOutputs(out, {
    '.md': () => reproductionPage(parts, ['stickslip reproduce', ...papers, ...(full ? ['--full'] : [])].join(' ')),
    '.json': () => resultJson({ kind: 'scorecard', ...card }, 2),
  });
  if (store !== undefined) await storeRuns(store, parts);
  if (out.length > 0) console.error(`Wrote ${out.join(' and ')}.`);
}
