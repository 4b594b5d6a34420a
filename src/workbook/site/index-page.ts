// The front page of the workbook.
import type { Claim, Scorecard, ScoreRow } from '../../studies/scorecard.js';
import type { Chapter } from '../chapters.js';
import { bundlesOf } from '../ipynb-read.js';
import type { CellFailure } from '../execute.js';
import { SCORECARD_MIME } from '../../views/mime.js';
import type { Size } from '../../notebook/size.js';
import { gridHtml } from '../../views/grid.js';
import { escapeHtml } from '../../runtime/html.js';
import { scorecardHtml } from '../../views/scorecard.js';
import { MEANINGS, reproducedOf, STANDINGS, summaryColumns } from '../../views/tally.js';
import { linksFrom, pageUrl } from './links.js';
import { markdownHtml, titleHtml } from './markdown.js';
import { page, WORKBOOK_TITLE } from './page.js';

export interface ChapterRun extends Chapter {
  /** None while the notebook has only its stored outputs. */
  readonly seconds?: number;
  readonly failure?: CellFailure;
}

const STORED_NOTE = 'Where it says “stored outputs”, the page and its scorecard are those of an earlier run.';
const SIZE_NOTES: Record<Size, string> = {
  small:
    'Run at the small size, with stored results for the larger rows. <code>stickslip workbook --full</code> computes every row.',
  full: 'Run at full size.',
};

const LEGEND = STANDINGS.map((standing) => `<b>${standing}</b>: ${MEANINGS[standing]}.`).join(' ');

/** One scorecard per paper. What was shown twice is counted once, and a row that was run outranks a skipped one. */
export function gatherScorecards(cards: readonly Scorecard[]): Map<string, Scorecard> {
  const rows = new Map<string, ScoreRow>();
  for (const row of cards.flatMap((card) => card.rows)) {
    const key = JSON.stringify([row.paper, row.table, row.case, row.quantity, row.published]);
    if (!rows.has(key) || row.verdict !== 'skipped') rows.set(key, row);
  }
  const claims = new Map<string, Claim>();
  for (const claim of cards.flatMap((card) => card.claims)) claims.set(`${claim.paper}\n${claim.claim}`, claim);
  const papers = new Set([...rows.values(), ...claims.values()].map(({ paper }) => paper));
  return new Map(
    [...papers].map((paper) => {
      const isOwn = (item: ScoreRow | Claim): boolean => item.paper === paper;
      const { findings, storedBy } = cards.findLast((card) => card.findings?.[paper]) ?? {};
      const opening = { findings: findings && { [paper]: findings[paper] }, storedBy };
      return [
        paper,
        { rows: [...rows.values()].filter(isOwn), claims: [...claims.values()].filter(isOwn), ...opening },
      ];
    }),
  );
}

function scorecardsIn(runs: readonly ChapterRun[]): Map<string, Scorecard> {
  const bundles = runs.flatMap(({ notebook }) => bundlesOf(notebook));
  return gatherScorecards(bundles.flatMap((bundle) => (bundle[SCORECARD_MIME] as Scorecard | undefined) ?? []));
}

function headline(runs: readonly ChapterRun[]): string {
  const rows = [...scorecardsIn(runs).values()].flatMap((card) => card.rows);
  if (rows.length === 0) return '';
  const caveat = rows.some(({ changed }) => changed) ? ', under changed assumptions' : '';
  return `<p><b>${reproducedOf(rows)} published results reproduce${caveat}.</b> The <a href="#scorecard">scorecard</a> has them all.</p>`;
}

function scorecardSection(runs: readonly ChapterRun[]): string {
  const byPaper = scorecardsIn(runs);
  if (byPaper.size === 0) return '';
  const details = [...byPaper].map(([paper, card]) => `<h3>${escapeHtml(paper)}</h3>\n${scorecardHtml(card)}`);
  return `<h2 id="scorecard">Scorecard</h2>
${runs.some(({ failure }) => failure) ? '<p class="failed">A notebook failed, so rows may be missing here.</p>' : ''}
${gridHtml(summaryColumns(byPaper))}
<p class="aside">${LEGEND}</p>
${details.join('\n')}`;
}

/** The list of notebooks, and the scorecard gathered from them all. */
export function indexPage(runs: readonly ChapterRun[], size: Size, out: string): string {
  const items = runs.map((run) => {
    const outcome = run.failure
      ? `<span class="failed">failed in cell ${run.failure.cell}</span>`
      : `<span class="aside">${run.seconds === undefined ? 'stored outputs' : `${run.seconds.toFixed(0)} s`}</span>`;
    const summary = markdownHtml(run.summary, linksFrom(run, runs, out));
    return `<li><header><a href="${pageUrl(run)}">${titleHtml(run.title)}</a> ${outcome}</header>${summary}</li>`;
  });
  const body = `<h1>${WORKBOOK_TITLE}</h1>
<p>Frictional contact in linear elasticity. Every cell can be edited and run in your browser.
${runs.some(({ seconds }) => seconds !== undefined) ? SIZE_NOTES[size] : ''}
${runs.some(({ seconds }) => seconds === undefined) ? STORED_NOTE : ''}</p>
${headline(runs)}
<h2 id="notebooks">Notebooks</h2>
<ol class="chapters">${items.join('\n')}</ol>
${scorecardSection(runs)}`;
  return page(body, runs);
}
