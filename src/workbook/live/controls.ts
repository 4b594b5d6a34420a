// The controls of a live page, as HTML. The page is written with them, and the editor makes more for new cells.

export type CellAction = 'run' | 'edit' | 'revert' | 'add' | 'delete' | 'edit-algorithm';
export type PageAction = 'run-all' | 'stop' | 'reset' | 'download' | 'choose-files' | 'undo';

export function buttonHtml(action: CellAction | PageAction, text: string, attributes: string = ''): string {
  return `<button type="button" data-action="${action}" ${attributes}>${text}</button>`;
}

export const TOOLBAR_HTML: string = `<div class="toolbar" role="group" aria-label="The notebook">
${buttonHtml('run-all', 'Run all')}
${buttonHtml('stop', 'Stop', 'disabled')}
${buttonHtml('reset', 'Reset', 'title="Return to the notebook as it was published"')}
${buttonHtml('download', 'Download', 'title="Save the notebook with your edits, for Jupyter"')}
${buttonHtml('choose-files', 'Add a file', 'title="Give the cells a mesh or a problem file. You can also drop it here"')}
<input type="file" multiple hidden aria-label="Files for the cells">
<span role="status">Click on code to edit it. Shift+Enter runs it.</span>
<div class="notice" role="alert"></div>
</div>`;

/** The row above a cell's code. Cells are numbered from 1, counting only those with code. */
export function cellBarHtml(number: number): string {
  const button = (action: CellAction, text: string, label: string): string =>
    buttonHtml(action, text, `aria-label="${label} cell ${number}"`);
  return [
    `<span class="number">Cell ${number}</span><span class="state"></span>`,
    button('run', 'Run', 'Run'),
    button('edit', 'Edit', 'Edit'),
    button('revert', 'Revert', 'Revert'),
    button('add', 'Add below', 'Add below'),
    button('delete', 'Delete', 'Delete'),
  ].join('');
}

/** `id` is the cell's in the notebook, which has only letters, digits, hyphens and underscores. */
export function cellFrameHtml(id: string, number: number, code: string, outputs: string): string {
  return `<section class="cell" data-id="${id}" tabindex="-1" aria-label="Cell ${number}">
<div class="bar">${cellBarHtml(number)}</div>
<div class="source">${code}</div>
<p class="stale">Out of date: this cell or one that it needs has changed. ${buttonHtml('run', 'Run it again')}</p>
<div class="outputs">${outputs}</div>
</section>`;
}
