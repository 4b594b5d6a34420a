// Turns the links in a notebook into links that work from its page.
import { relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Chapter } from '../chapters.js';
import type { Cell } from '../ipynb-read.js';
import type { LinkResolver } from './markdown.js';

export function pageUrl({ name }: Chapter): string {
  return `${encodeURIComponent(name)}.html`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // a per cent sign that stands for itself
  }
}

/** Links to notebooks of the workbook lead to their pages; links to other files lead back from `out` to those files. */
export function linksFrom(
  chapter: Chapter,
  chapters: readonly Chapter[],
  out: string,
  attachments: Cell['attachments'] = {},
): LinkResolver {
  return (target) => {
    if (/^(#|https?:|mailto:|data:image\/)/i.test(target)) return target;
    if (target.startsWith('attachment:')) {
      const [image] = Object.entries(attachments[decoded(target.slice('attachment:'.length))] ?? {});
      return image ? `data:${image[0]};base64,${[image[1]].flat().join('')}` : '#';
    }
    const url = URL.parse(target, pathToFileURL(chapter.path).href);
    if (url?.protocol !== 'file:') return '#';
    const linked = chapters.find(({ path }) => pathToFileURL(path).pathname === url.pathname);
    if (linked) return pageUrl(linked) + url.hash;
    const file = resolve(chapter.path, '..', decoded(target.replace(/[?#].*/, '')));
    return relative(out, file).split(sep).map(encodeURIComponent).join('/') + url.hash;
  };
}
