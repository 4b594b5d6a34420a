// The one script for editing that every page loads. It waits for the reader's first move, and only then loads the editor.
import type { CellAction, PageAction } from './controls.js';
import { hasSavedEdits } from './saved-edits.js';
import type { LivePage } from './page.js';
import { loadScript } from './scripts.js';

function withPage(act: (page: LivePage) => unknown): void {
  loadScript<LivePage>('editor')
    .then(act)
    .catch((error: Error) => document.querySelector('.toolbar .notice')?.replaceChildren(error.message));
}

function cellAround(element: Element): string {
  return element.closest<HTMLElement>('.cell')?.dataset.id ?? '';
}

function onClick({ target, clientX: x, clientY: y }: MouseEvent): void {
  const element = target as Element;
  const button = element.closest<HTMLElement>('[data-action]');
  const action = button?.dataset.action as CellAction | PageAction | undefined;
  // A browser opens its chooser only in direct answer to a click.
  if (action === 'choose-files') {
    document.querySelector<HTMLElement>('.toolbar input')?.click();
  } else if (action) {
    withPage((page) => page.act(action, cellAround(element), button?.dataset.algorithm));
  }
  // Whoever has just selected some code wants to copy it.
  else if (element.closest('.source > pre') && getSelection()?.isCollapsed) {
    const id = cellAround(element);
    withPage((page) => page.edit(id, { x, y }));
  }
}

/** As in Jupyter: Shift+Enter runs a cell and goes on, Ctrl+Enter runs it and stays, and Enter edits it. */
function onKey(event: KeyboardEvent): void {
  const element = event.target as Element;
  if (event.key !== 'Enter' || !element.matches('.cell, .cell .bar *, .cell .source *')) return;
  const id = cellAround(element);
  if (event.shiftKey) withPage((page) => page.runAndAdvance(id));
  else if (event.ctrlKey || event.metaKey) withPage((page) => page.act('run', id));
  else if (element.matches('.cell, .source > pre')) withPage((page) => page.edit(id));
  else return;
  event.preventDefault();
  event.stopPropagation();
}

function onDrag(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  // The browser would leave the page for the file, and an editor would paste it.
  event.preventDefault();
  event.stopPropagation();
  const files = [...event.dataTransfer.files];
  if (event.type === 'drop') withPage((page) => page.addFiles(files));
}

const chooser = document.querySelector<HTMLInputElement>('.toolbar input');
if (chooser) {
  document.addEventListener('click', onClick);
  document.addEventListener('keydown', onKey, { capture: true });
  document.addEventListener('dragover', onDrag, { capture: true });
  document.addEventListener('drop', onDrag, { capture: true });
  chooser.addEventListener('change', () => {
    const files = [...(chooser.files ?? [])];
    chooser.value = ''; // so that the same file can be chosen again
    withPage((page) => page.addFiles(files));
  });
  if (hasSavedEdits()) withPage(() => undefined);
}
