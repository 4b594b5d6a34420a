// The page of one notebook in the workbook.
import type { Chapter } from '../chapters.js';
import { cellHtml } from './cells.js';
import { linksFrom, pageUrl } from './links.js';
import { titleHtml } from './markdown.js';
import { page } from './page.js';

function neighbourLink(neighbour: Chapter | undefined, relation: 'prev' | 'next'): string {
  if (!neighbour) return '<span></span>';
  const title = titleHtml(neighbour.title);
  return `<a rel="${relation}" href="${pageUrl(neighbour)}">${relation === 'prev' ? `← ${title}` : `${title} →`}</a>`;
}

/** The page of an executed notebook, to be written to the folder `out`. */
export function chapterPage(chapter: Chapter, chapters: readonly Chapter[], out: string): string {
  const cells = chapter.notebook.cells.map((cell) =>
    cellHtml(cell, linksFrom(chapter, chapters, out, cell.attachments)),
  );
  const position = chapters.findIndex(({ name }) => name === chapter.name);
  const footer = `<footer>
${neighbourLink(chapters[position - 1], 'prev')}
<a href="${encodeURIComponent(chapter.name)}.ipynb" download>This notebook as .ipynb</a>
${neighbourLink(chapters[position + 1], 'next')}
</footer>`;
  return page([...cells, footer].join('\n'), chapters, chapter);
}
