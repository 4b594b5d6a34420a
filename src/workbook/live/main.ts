// The editor's script, which reader.ts loads at the reader's first move.
import { LivePage, type PageNotebook } from './page.js';

const notebook = JSON.parse(document.querySelector('#notebook script')?.textContent ?? '') as PageNotebook;
Object.assign(document.currentScript ?? {}, { provided: new LivePage(notebook) });
