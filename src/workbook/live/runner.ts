// Runs cells in the page's kernel, one at a time, each after the earlier cells that it needs.
import type { Output } from '../ipynb-read.js';
import { Recorder } from '../output-recorder.js';
import type { CellView } from './cell-view.js';
import { askCompiler } from './compiler/client.js';
import type { Problem } from './compiler/service.js';
import { type Listener, PageKernel, STOPPED } from './kernel/client.js';
import type { Thrown } from './kernel/messages.js';
import { type CellNames, type Dependence, dependencesOf, ownersAmong, signaturesOf } from './needs.js';

/** The cells at one moment. The reader may go on editing while they run. */
export interface Analysis {
  readonly sources: readonly string[];
  readonly names: readonly CellNames[];
  readonly dependences: readonly Dependence[];
  readonly signatures: readonly number[];
}

export async function analyse(sources: readonly string[]): Promise<Analysis> {
  const names = await askCompiler('names', sources);
  const dependences = dependencesOf(names);
  return { sources, names, dependences, signatures: signaturesOf(sources, dependences) };
}

export interface RunnerOwner {
  /** The cells that are not deleted. */
  cells(): readonly CellView[];
  onStatus(text: string, isBusy: boolean): void;
  /** A cell has new outputs. */
  onRun(): void;
  onOffer(view: CellView, source: string): void;
}

/** A run of a cell whose variables the kernel still has. */
interface Run {
  readonly signature: number;
  readonly order: number;
}

/** Outputs that arrive in a burst are drawn together. */
const MILLISECONDS_BETWEEN_DRAWINGS = 50;
/** Endless recursion would list a hundred. */
const MAX_FRAMES = 8;

function errorOutput(ename: string, evalue: string, traceback: string[]): Output {
  return { output_type: 'error', ename, evalue, traceback };
}

function problemsOutput(problems: readonly Problem[]): Output {
  const lines = [...new Set(problems.map(({ line, message }) => `Line ${line}: ${message}`))];
  return errorOutput('CompileError', lines.join('\n'), lines);
}

function thrownOutput({ name, message, frames }: Thrown, views: readonly CellView[], own: CellView): Output {
  if (message === STOPPED.message) return errorOutput(name, message, [message]);
  const places = frames.map(({ cell, line }) => {
    const number = views.findIndex(({ id }) => id === cell) + 1;
    return `    at line ${line} of ${cell === own.id ? 'this cell' : `cell ${number}`}`;
  });
  return errorOutput(name, message, [`${name}: ${message}`, ...[...new Set(places)].slice(0, MAX_FRAMES)]);
}

export class Runner {
  readonly kernel = new PageKernel(() => {
    this.runs.clear();
    this.changed.clear();
  });
  private readonly runs = new Map<CellView, Run>();
  /** What each cell has changed of other cells' variables, or of the library's. */
  private readonly changed = new Map<CellView, ReadonlySet<string>>();
  private queue: CellView[] = [];
  private count = 0;
  /** The outputs of the latest run. A drawing that is still due for an earlier one must not replace them. */
  private latest?: Output[];
  private working?: Promise<void>;
  private isStopped = false;

  constructor(private readonly owner: RunnerOwner) {}

  /** Puts cells in the queue. A failure or Stop empties it. */
  run(views: readonly CellView[]): void {
    for (const view of views.filter((each) => !this.queue.includes(each))) {
      this.queue.push(view);
      if (view.element.dataset.state !== 'running') view.setState('waiting', 'Waiting');
    }
    if (this.queue.length > 0) this.working ??= this.work();
  }

  /** Resolves once nothing runs. */
  async stop(): Promise<void> {
    this.isStopped = true;
    this.kernel.interrupt();
    await this.working;
  }

  /** Has every cell run again before its variables are used. */
  forgetRuns(): void {
    this.runs.clear();
  }

  /** Ends the kernel, unless it is as good as new. */
  async restart(): Promise<void> {
    await this.stop();
    this.latest = undefined;
    if (this.changed.size > 0) this.kernel.end();
  }

  private async work(): Promise<void> {
    const start = performance.now();
    this.isStopped = false;
    this.owner.onStatus('Starting', true);
    void this.kernel.start(); // while the compiler works
    let ending: string | undefined;
    try {
      while (this.queue.length > 0 && !ending) ending = await this.runWithNeeds(this.queue.shift() as CellView);
    } catch (error) {
      ending = (error as Error).message;
    }
    for (const view of this.owner.cells()) {
      if (['waiting', 'running'].includes(view.element.dataset.state ?? '')) view.setState(undefined, 'Not run');
    }
    this.queue = [];
    this.working = undefined;
    this.owner.onStatus(ending ?? `Finished in ${((performance.now() - start) / 1000).toFixed(1)} s.`, false);
  }

  /** The places of the cells to run for the one at `target`: itself, and those that it needs and the kernel lacks. */
  private plan(views: readonly CellView[], { dependences, signatures }: Analysis, target: number): number[] {
    const runs = views.map((view) => this.runs.get(view));
    const isCurrent: boolean[] = [];
    for (const [place, run] of runs.entries()) {
      const isAfterNeeds = dependences[place].needs.every(
        (k) => isCurrent[k] && Number(runs[k]?.order) < Number(run?.order),
      );
      isCurrent.push(run?.signature === signatures[place] && isAfterNeeds);
    }
    const planned = new Set([target]);
    for (const place of planned) dependences[place].needs.filter((k) => !isCurrent[k]).forEach((k) => planned.add(k));
    return [...planned].sort((a, b) => a - b);
  }

  /** Whether the kernel holds a change that no cell makes any more, such as an edited algorithm that was reverted. */
  private holdsWithdrawnChange(views: readonly CellView[], { dependences }: Analysis): boolean {
    return [...this.changed].some(([view, names]) => {
      const now = dependences[views.indexOf(view)]?.changes;
      return [...names].some((name) => !now?.has(name));
    });
  }

  /** Gives the reason to go no further, if there is one. */
  private async runWithNeeds(target: CellView): Promise<string | undefined> {
    const views = this.owner.cells();
    if (!views.includes(target)) return undefined; // deleted while it waited
    const analysis = await analyse(views.map(({ source }) => source));
    if (this.holdsWithdrawnChange(views, analysis)) this.kernel.end();
    for (const place of this.plan(views, analysis, views.indexOf(target))) {
      const succeeded = !this.isStopped && (await this.runCell(views, analysis, place));
      if (this.isStopped) return 'Stopped.';
      if (succeeded) continue;
      views[place].unfold();
      return `Cell ${place + 1} failed.`;
    }
    return undefined;
  }

  private listenerFor(view: CellView, outputs: Output[]): Listener {
    const recorder = new Recorder();
    let isDrawingDue = false;
    const draw = (): void => {
      isDrawingDue = false;
      if (this.latest === outputs) view.showOutputs(outputs);
    };
    return {
      onOffer: (source) => this.owner.onOffer(view, source),
      onOutput: (message) => {
        const progress = recorder.record(message, outputs);
        if (progress) return view.showProgress(progress);
        if (!isDrawingDue) setTimeout(draw, MILLISECONDS_BETWEEN_DRAWINGS);
        isDrawingDue = true;
      },
    };
  }

  private async runCell(views: readonly CellView[], analysis: Analysis, place: number): Promise<boolean> {
    const { sources, names, dependences, signatures } = analysis;
    const view = views[place];
    const start = performance.now();
    view.setState('running');
    view.showProgress({});
    this.owner.onStatus(`Running cell ${place + 1} of ${views.length}`, true);
    const problems = await askCompiler('problems', { sources, place });
    const program = problems.length === 0 ? await askCompiler('program', { sources, place }) : undefined;
    if (this.isStopped) return false;

    const outputs: Output[] = program ? [] : [problemsOutput(problems)];
    this.latest = outputs;
    let thrown: Thrown | undefined;
    if (program) {
      const owners = new Map([...ownersAmong(names.slice(0, place + 1))].map(([name, k]) => [name, views[k].id]));
      this.runs.delete(view);
      this.changed.set(view, dependences[place].changes);
      thrown = await this.kernel.execute({ ...program, cell: view.id, owners }, this.listenerFor(view, outputs));
      if (thrown) outputs.push(thrownOutput(thrown, views, view));
      else this.runs.set(view, { signature: signatures[place], order: this.count++ });
    }

    const succeeded = program !== undefined && !thrown;
    view.signature = signatures[place];
    view.showOutputs(outputs);
    if (succeeded) view.setState('ran', `Ran in this page in ${((performance.now() - start) / 1000).toFixed(1)} s`);
    else view.setState('failed', this.isStopped ? 'Stopped' : 'Failed');
    this.owner.onRun();
    return succeeded;
  }
}
