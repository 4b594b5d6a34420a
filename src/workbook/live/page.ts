// A notebook's page once the reader has begun to edit: its list of cells, and what each control does.
import { download } from '../../browser/download.js';
import { algorithmCell, type AlgorithmName, onlyShowsAlgorithm } from '../../views/algorithm.js';
import type { Cell, Notebook } from '../ipynb-read.js';
import { serializeNotebook } from '../ipynb-write.js';
import { type CellOwner, CellView } from './cell-view.js';
import { buttonHtml, type CellAction, type PageAction } from './controls.js';
import { editsBetween, newCell, type PageCell, withEdits } from './edits.js';
import { analyse, Runner } from './runner.js';
import { savedEdits, saveEdits, STORAGE_KEY } from './saved-edits.js';

/** What site/chapter-page.ts writes into the page. The cells have no outputs. */
export interface PageNotebook extends Notebook {
  readonly name: string;
}

/** The same limit as for a file on a disk. */
const LARGEST_MEBIBYTES = 256;
const MILLISECONDS_BEFORE_MARKING = 300;

const inToolbar = (selector: string): HTMLElement => document.querySelector(`.toolbar ${selector}`) as HTMLElement;

function usageOf(name: string): string {
  const quoted = JSON.stringify(name);
  if (/\.json$/i.test(name)) return `await readProblem(${quoted})`;
  return /\.(h5|hdf5)$/i.test(name) ? `await readFclib(${quoted})` : `mesh: { file: ${quoted} }`;
}

export class LivePage {
  private readonly published: PageCell[];
  /** In the order of the page, with the published cells that are deleted. */
  private views: CellView[];
  private publishedSignatures?: readonly number[];
  private beforeLastLoss: PageCell[] = [];
  private marking?: ReturnType<typeof setTimeout>;

  private readonly cellOwner: CellOwner = {
    cellAt: (view) => ({ sources: this.cells.map(({ source }) => source), place: this.cells.indexOf(view) }),
    onChange: () => this.onChange(),
  };

  private readonly runner = new Runner({
    cells: () => this.cells,
    onRun: () => void this.markStale(),
    onOffer: (view, source) => this.offer(view, source),
    onStatus(text, isBusy) {
      inToolbar('[role=status]').textContent = text;
      inToolbar('[data-action=stop]').toggleAttribute('disabled', !isBusy);
    },
  });

  constructor(private readonly notebook: PageNotebook) {
    const code = notebook.cells.filter(({ cell_type, source }) => cell_type === 'code' && source.trim());
    this.published = code.map(({ id, source }) => ({ id, source }));
    this.views = code.map(({ id, source }) => new CellView(id, source, this.cellOwner));
    this.restore();
    // Another tab has the same page open. Were its edits not taken over, the next one here would overwrite them.
    addEventListener('storage', ({ key }) => key === STORAGE_KEY && this.restore());
  }

  private get cells(): CellView[] {
    return this.views.filter(({ isDeleted }) => !isDeleted);
  }

  private get state(): PageCell[] {
    return this.views.map(({ id, source, isDeleted }) => ({ id, source, isDeleted }));
  }

  act(action: CellAction | PageAction, id: string, algorithm?: string): Promise<void> | void {
    const view = this.views.find((each) => each.id === id) as CellView;
    switch (action) {
      case 'run':
        return this.runner.run([view]);
      case 'edit':
        return this.edit(id);
      case 'add':
        return this.addBelow(view, '').edit();
      case 'edit-algorithm':
        return this.offer(view, algorithmCell(algorithm as AlgorithmName));
      case 'revert':
        return this.revert(view);
      case 'delete':
        return this.delete(view);
      case 'run-all':
        return this.runner.restart().then(() => this.runner.run(this.cells));
      case 'stop':
        return this.runner.stop();
      case 'reset':
        return this.reset();
      case 'undo':
        return this.change(this.beforeLastLoss);
      default:
        return download(`${this.notebook.name}.ipynb`, serializeNotebook(this.edited()));
    }
  }

  edit(id: string, point?: { x: number; y: number }): void {
    this.views.find((view) => view.id === id)?.edit(point);
    void this.runner.kernel.start(); // while the reader types
  }

  runAndAdvance(id: string): void {
    const place = this.cells.findIndex((view) => view.id === id);
    const view = this.cells[place];
    if (document.activeElement === view.element) view.element.scrollIntoView({ block: 'nearest' });
    this.runner.run([view]);
    const next = this.cells.slice(place + 1).find(({ element }) => !element.closest('details:not([open])'));
    next?.element.focus({ preventScroll: true }); // the reader is looking at this cell's output
  }

  async addFiles(files: readonly File[]): Promise<void> {
    const remarks: string[] = [];
    for (const file of files) {
      try {
        if (file.size > LARGEST_MEBIBYTES * 2 ** 20) throw new Error(`It is larger than ${LARGEST_MEBIBYTES} MiB.`);
        this.runner.kernel.addFile(file.name, new Uint8Array(await file.arrayBuffer()));
        remarks.push(`Added ${file.name} until the page is closed or reloaded. A cell can say ${usageOf(file.name)}.`);
      } catch (error) {
        remarks.push(`${file.name} was not added. ${(error as Error).message}`);
      }
    }
    this.runner.forgetRuns(); // a cell may have read an earlier file of that name
    this.tell(remarks.join(' '));
  }

  private tell(text: string): void {
    inToolbar('.notice').textContent = text;
  }

  /** Makes the page show these cells. */
  private show(cells: readonly PageCell[]): void {
    const old = this.views;
    this.views = cells.map(
      ({ id }) => old.find((view) => view.id === id) ?? new CellView(id, undefined, this.cellOwner),
    );
    for (const view of old.filter((each) => !this.views.includes(each))) {
      view.closeEditor();
      view.element.remove();
    }
    for (const [k, view] of this.views.entries()) {
      view.setSource(cells[k].source);
      view.frame.toggleAttribute('hidden', cells[k].isDeleted === true);
      if (!view.element.isConnected) this.views[k - 1].frame.after(view.element);
    }
    this.cells.forEach((view, place) => view.setNumber(place + 1));
  }

  private restore(): void {
    const { cells, remarks } = withEdits(this.published, savedEdits());
    this.show(cells);
    if (remarks.length > 0) this.tell(`This notebook was published anew since you edited it. ${remarks.join(' ')}`);
    void this.markStale();
  }

  private change(cells: readonly PageCell[]): void {
    this.tell('');
    this.show(cells);
    this.onChange();
  }

  /** A change that loses some text, and can therefore be undone until the next edit. */
  private lose(cells: readonly PageCell[], remark: string): void {
    this.beforeLastLoss = this.state;
    this.change(cells);
    inToolbar('.notice').innerHTML = `${remark} ${buttonHtml('undo', 'Undo')}`;
  }

  private onChange(): void {
    if (inToolbar('.notice').querySelector('button')) this.tell('');
    const isSaved = saveEdits(editsBetween(this.published, this.state));
    if (!isSaved) this.tell('This browser does not keep your edits. Download the notebook before you leave the page.');
    clearTimeout(this.marking);
    this.marking = setTimeout(() => {
      void this.markStale();
      for (const view of this.cells) view.checkAgain();
    }, MILLISECONDS_BEFORE_MARKING);
  }

  private async markStale(): Promise<void> {
    // The compiler takes seconds to start. That a stored output is not that of an edited source is known without it.
    for (const view of this.cells) {
      if (view.signature === undefined && view.source !== view.published) view.markStale(true);
    }
    try {
      this.publishedSignatures ??= (await analyse(this.published.map(({ source }) => source))).signatures;
      const { cells, publishedSignatures } = this;
      const { signatures } = await analyse(cells.map(({ source }) => source));
      for (const [place, view] of cells.entries()) {
        const shown = view.signature ?? publishedSignatures[this.published.findIndex(({ id }) => id === view.id)];
        view.markStale(shown !== signatures[place]);
      }
    } catch (error) {
      this.tell((error as Error).message);
    }
  }

  private addBelow(view: CellView, source: string): CellView {
    const place = this.views.indexOf(view) + 1;
    this.change(this.state.toSpliced(place, 0, newCell(source)));
    return this.views[place];
  }

  /** Turns a cell that only shows an algorithm into its source. Any other cell gets the source below it. */
  private offer(view: CellView, source: string): void {
    if (!onlyShowsAlgorithm(view.source)) return this.edit(this.addBelow(view, source).id);
    view.setSource(source);
    this.onChange();
    this.edit(view.id);
  }

  private revert(view: CellView): void {
    const cells = this.state.with(this.views.indexOf(view), { id: view.id, source: view.published ?? '' });
    this.lose(cells, `Cell ${this.cells.indexOf(view) + 1} is as it was published.`);
    view.reset();
    view.element.focus();
  }

  private delete(view: CellView): void {
    const place = this.cells.indexOf(view);
    const kept = view.published === undefined ? [] : [{ id: view.id, source: view.source, isDeleted: true }];
    this.lose(this.state.toSpliced(this.views.indexOf(view), 1, ...kept), `Cell ${place + 1} was deleted.`);
    (this.cells[place] ?? this.cells.at(-1))?.element.focus({ preventScroll: true });
  }

  private async reset(): Promise<void> {
    await this.runner.restart();
    if (editsBetween(this.published, this.state).length > 0) this.lose(this.published, 'Your edits were removed.');
    for (const view of this.views) view.reset();
    inToolbar('[role=status]').textContent = 'The notebook is as it was published.';
    await this.markStale();
  }

  /** The notebook as the reader has it, with those outputs that were made here and are not out of date. */
  private edited(): Notebook {
    const cellOf = (view: CellView, metadata: object): Cell => ({
      cell_type: 'code',
      id: view.id,
      metadata,
      source: view.source,
      execution_count: null,
      outputs: view.element.hasAttribute('data-stale') ? [] : (view.outputs ?? []),
    });
    const cells = this.notebook.cells.flatMap((cell) => {
      const place = this.views.findIndex(({ id }) => id === cell.id);
      if (place < 0) return [cell];
      const [view, ...later] = this.views.slice(place);
      const end = later.findIndex(({ published }) => published !== undefined);
      const added = later.slice(0, end < 0 ? undefined : end).map((each) => cellOf(each, {}));
      return view.isDeleted ? added : [cellOf(view, cell.metadata), ...added];
    });
    return { cells, metadata: this.notebook.metadata };
  }
}
