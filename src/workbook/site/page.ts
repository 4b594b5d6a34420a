// The frame that all pages of the workbook share: the head and the table of contents.
import type { Chapter } from '../chapters.js';
import { escapeHtml } from '../../runtime/html.js';
import { ASSET_TAGS } from './assets.js';
import { pageUrl } from './links.js';
import { titleHtml } from './markdown.js';

export const WORKBOOK_TITLE = 'The stickslip workbook';

/** Links to the second-level headings of a page. */
function sectionList(body: string): string {
  const links = [...body.matchAll(/<h2 id="([^"]*)">([^]*?)<\/h2>/g)].map(
    ([, id, heading]) => `<li><a href="#${id}">${heading.replace(/<\/?a\b[^>]*>/g, '')}</a></li>`,
  );
  return links.length > 0 ? `<ul>${links.join('')}</ul>` : '';
}

/** A whole page around `body`. Without a `current` chapter it is the index. */
export function page(body: string, chapters: readonly Chapter[], current?: Chapter): string {
  const items = chapters.map((chapter) => {
    const isCurrent = chapter.name === current?.name;
    const link = `<a href="${pageUrl(chapter)}"${isCurrent ? ' aria-current="page"' : ''}>${titleHtml(chapter.title)}</a>`;
    return `<li>${link}${isCurrent ? sectionList(body) : ''}</li>`;
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(current?.title ?? WORKBOOK_TITLE)}</title>
<link rel="icon" href="data:,">
${ASSET_TAGS}
</head>
<body>
<nav class="contents" aria-label="Contents">
<a class="home" href="index.html">${WORKBOOK_TITLE}</a>
<input type="checkbox" id="contents-switch"><label for="contents-switch">Contents</label>
<ol>${items.join('\n')}</ol>
</nav>
<main>
${body}
</main>
</body>
</html>
`;
}
