// One code cell on the page: its source, its editor once it has one, its state and its outputs.
import type { EditorView } from '@codemirror/view';
import type { Progress } from '../../runtime/progress.js';
import { onlyShowsAlgorithm } from '../../views/algorithm.js';
import type { Output } from '../ipynb-read.js';
import { outputHtml } from '../site/outputs.js';
import type { CellAt } from './compiler/service.js';
import { cellBarHtml, cellFrameHtml } from './controls.js';
import { checkAgain, createEditor } from './editor.js';

export type CellState = 'waiting' | 'running' | 'ran' | 'failed';

export interface CellOwner {
  cellAt(view: CellView): CellAt;
  onChange(): void;
}

function elementOf(html: string): HTMLElement {
  const template = Object.assign(document.createElement('template'), { innerHTML: html });
  return document.adoptNode(template.content.firstElementChild as HTMLElement);
}

/** A cell's links have no notebook's folder to be resolved against. Those that could run a script lead nowhere. */
function safeLink(target: string): string {
  return /^(https?:|mailto:|data:image\/|[^:]*$)/i.test(target) ? target : '#';
}

export class CellView {
  readonly element: HTMLElement;
  source: string;
  /** Those of its last run in this page. Until then the page shows those that it was written with. */
  outputs?: readonly Output[];
  /** The signature that the cell had when those were made. */
  signature?: number;
  private editor?: EditorView;
  private number = 0;
  private readonly written: { readonly code: Node[]; readonly outputs: Node[] };

  /** `published` is its source in the notebook. A cell of the reader's own has none. */
  constructor(
    readonly id: string,
    readonly published: string | undefined,
    private readonly owner: CellOwner,
  ) {
    this.element = document.querySelector(`.cell[data-id="${id}"]`) ?? elementOf(cellFrameHtml(id, 0, '', ''));
    this.source = published ?? '';
    this.written = { code: [...this.part('source').childNodes], outputs: [...this.part('outputs').childNodes] };
    if (published === undefined) this.openEditor();
  }

  /** The cell, with the fold around it if it is a solution. */
  get frame(): HTMLElement {
    return this.element.closest<HTMLElement>('details.solution') ?? this.element;
  }

  get isDeleted(): boolean {
    return this.frame.hasAttribute('hidden');
  }

  private part(name: 'bar' | 'state' | 'source' | 'outputs'): HTMLElement {
    return this.element.querySelector(`.${name}`) as HTMLElement;
  }

  private openEditor(): EditorView {
    if (this.editor) return this.editor;
    this.editor = createEditor(this.source, {
      cellAt: () => this.owner.cellAt(this),
      onEscape: () => this.element.focus({ preventScroll: true }),
      onChange: (source) => {
        if (source === this.source) return; // setSource has made this change
        this.setSource(source);
        this.owner.onChange();
      },
    });
    this.editor.contentDOM.setAttribute('aria-label', `Code of cell ${this.number}`);
    this.part('source').replaceChildren(this.editor.dom);
    return this.editor;
  }

  /** Puts the cursor into the code: at `point` on the screen, if one is given. */
  edit(point?: { x: number; y: number }): void {
    this.unfold();
    const editor = this.openEditor();
    const anchor = point && editor.posAtCoords(point, false);
    if (anchor !== undefined) editor.dispatch({ selection: { anchor } });
    editor.focus();
  }

  setSource(source: string): void {
    if (source === this.source) return;
    const editor = this.openEditor();
    // An algorithm's listing gives way to its source.
    if (onlyShowsAlgorithm(this.source) && source.includes('stickslip/algorithms')) this.showOutputs([]);
    this.source = source;
    this.element.toggleAttribute('data-edited', this.published !== undefined && source !== this.published);
    const { doc } = editor.state;
    if (doc.toString() !== source) editor.dispatch({ changes: { from: 0, to: doc.length, insert: source } });
  }

  checkAgain(): void {
    if (this.editor && !this.editor.hasFocus) checkAgain(this.editor);
  }

  setNumber(number: number): void {
    if (number === this.number) return;
    this.number = number;
    this.element.setAttribute('aria-label', `Cell ${number}`);
    this.editor?.contentDOM.setAttribute('aria-label', `Code of cell ${number}`);
    // The buttons stay, since one of them may have the focus.
    const renumbered = elementOf(`<div>${cellBarHtml(number)}</div>`).children;
    for (const [k, child] of [...this.part('bar').children].entries()) {
      if (child.matches('button')) child.setAttribute('aria-label', renumbered[k].getAttribute('aria-label') ?? '');
      if (child.matches('.number')) child.textContent = renumbered[k].textContent;
    }
  }

  unfold(): void {
    if (this.frame instanceof HTMLDetailsElement) this.frame.open = true;
  }

  setState(state: CellState | undefined, text: string = ''): void {
    if (state) this.element.dataset.state = state;
    else delete this.element.dataset.state;
    this.part('state').textContent = text;
  }

  showProgress({ stage = 'Running', fraction }: Partial<Progress>): void {
    const bar = document.createElement('progress');
    bar.setAttribute('aria-label', `Progress of cell ${this.number}`);
    if (fraction !== undefined) bar.value = fraction;
    this.part('state').replaceChildren(bar, ` ${stage}`);
  }

  /** Outputs that are shown already stay as they are, so that their figures are not drawn again. */
  showOutputs(outputs: readonly Output[]): void {
    const place = this.part('outputs');
    const old = [...place.children];
    for (const [k, output] of outputs.entries()) {
      if (output === this.outputs?.[k]) continue;
      const element = Object.assign(document.createElement('div'), { className: 'output' });
      element.innerHTML = outputHtml(output, safeLink);
      if (old[k]) old[k].replaceWith(element);
      else place.append(element);
    }
    for (const element of old.slice(outputs.length)) element.remove();
    this.outputs = [...outputs];
  }

  markStale(isStale: boolean): void {
    this.element.toggleAttribute('data-stale', isStale && this.part('outputs').childElementCount > 0);
  }

  /** Back to the cell as the page was written with it. */
  reset(): void {
    this.setSource(this.published ?? '');
    this.closeEditor();
    this.part('source').replaceChildren(...this.written.code);
    if (this.outputs) this.part('outputs').replaceChildren(...this.written.outputs);
    this.outputs = undefined;
    this.signature = undefined;
    this.setState(undefined);
  }

  closeEditor(): void {
    this.editor?.destroy();
    this.editor = undefined;
  }
}
