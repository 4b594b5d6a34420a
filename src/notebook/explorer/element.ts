// <stickslip-explorer>: sliders that solve again in a Web Worker, and draw what comes back.
import type { PlotlyHTMLElement } from 'plotly.js-dist';
import type { Figure } from '../../figures/figure.js';
import { convergence } from '../../figures/lines.js';
import { nodesIn, nodeStates, statesIn } from '../../figures/node-states.js';
import { describeCycle } from '../../figures/set-cycles.js';
import { COLOURS, layout } from '../../figures/theme.js';
import { type Column, formatNumber, gridHtml } from '../../views/grid.js';
import type { Plotly } from '../../views/plot-element.js';
import type { Answer, Exploration } from './answer.js';
import { element, keepFromJupyter, Slider, STYLE, textOf } from './controls.js';
import { costMapAt } from './cost-map.js';
import type { Question, Reply } from './worker.js';

/** The bundle of worker.ts. A page that is opened from a file may start a worker from no file of its own. */
declare const WORKER_SOURCE: string;

interface Run extends Answer {
  readonly name: string;
}

/** In pixels, for a place that is not laid out yet. The style in controls.ts sets the true heights. */
const PLOT_HEIGHT = 330;
const MAX_PINS = 5;
const NO_SOLUTION: Figure = {
  data: [],
  layout: layout('No solution to draw', PLOT_HEIGHT, { xaxis: { visible: false }, yaxis: { visible: false } }),
};

async function draw(place: HTMLElement, { data, layout }: Figure): Promise<PlotlyHTMLElement> {
  const { plotly } = (await customElements.whenDefined('stickslip-plot')) as unknown as { plotly: Promise<Plotly> };
  const legend = { orientation: 'h', x: 0, y: 0, yref: 'container', yanchor: 'bottom' } as const;
  const config = { responsive: true, displayModeBar: false };
  return (await plotly).react(place, data, { ...layout, height: place.clientHeight || PLOT_HEIGHT, legend }, config);
}

function countsOf(runs: readonly Run[]): Column[] {
  const column = (title: string, align: Column['align'], text: (run: Run) => string): Column => ({
    title,
    align,
    entries: runs.map((run) => ({ text: text(run), style: run.isSolved ? '' : `color:${COLOURS.contact}` })),
  });
  return [
    column('run', 'left', ({ name }) => name),
    column('steps', 'right', ({ iterations }) => String(iterations)),
    column('products', 'right', ({ products }) => String(products)),
    column('certificate', 'right', ({ certificate }) => formatNumber(certificate, 2)),
  ];
}

class ExplorerElement extends HTMLElement {
  private worker?: Worker;
  private axes: Exploration['axes'] = [];
  private costMap: Exploration['costMap'];
  private sliders: Slider[] = [];
  private latestQuestionId = 0;
  private run?: Run;
  private pins: Run[] = [];
  private readonly status = element('p', { role: 'status' });
  private readonly warnings = element('div', { className: 'warnings' });
  private readonly counts = element('div', { className: 'counts' });
  private readonly stepSlider = new Slider('step', () => void this.drawStates());
  private readonly plots = [0, 1, 2].map(() => element('div', { className: 'plot' }));
  private readonly map = element('div', { className: 'map' });
  private readonly sets = element('div', { className: 'sets', hidden: true });
  private readonly watcher = new IntersectionObserver(
    (entries) => {
      const isNear = entries.some(({ isIntersecting }) => isIntersecting);
      if (isNear && !this.worker) this.ask();
    },
    { rootMargin: '100% 0px' },
  );

  private get encoded(): Exploration {
    return JSON.parse(this.querySelector('script')?.textContent ?? '') as Exploration;
  }

  connectedCallback(): void {
    if (this.sliders.length === 0) this.build();
    this.watcher.observe(this);
  }

  disconnectedCallback(): void {
    this.watcher.disconnect();
    this.worker?.terminate();
    this.worker = undefined;
  }

  private build(): void {
    ({ axes: this.axes, costMap: this.costMap } = this.encoded);
    this.map.classList.toggle('one-row', this.axes.length === 1);
    this.sliders = this.axes.map(({ name, labels, start }) =>
      new Slider(name, () => this.ask()).set(labels.map(textOf), start),
    );
    const button = (text: string, pins: () => Run[]): HTMLElement => {
      const onclick = (): void => {
        this.pins = pins();
        void this.drawRuns();
      };
      return element('button', { type: 'button', onclick }, text);
    };
    const pinned = (): Run[] => [...this.pins.filter(({ name }) => name !== this.run?.name), this.run ?? []].flat();
    const [errors, stress, states] = this.plots;
    this.append(
      ...(this.costMap ? [this.map] : []),
      ...this.sliders.map(({ row }) => row),
      button('Pin this run', () => pinned().slice(-MAX_PINS)),
      button('Clear the pins', () => []),
      this.status,
      this.warnings,
      this.counts,
      element('div', { className: 'plots' }, errors, stress),
      this.sets,
      this.stepSlider.row,
      states,
    );
    keepFromJupyter(this);
  }

  private ask(): void {
    const question: Question = {
      id: ++this.latestQuestionId,
      places: this.sliders.map(({ place }) => place),
      encoded: this.worker ? undefined : this.encoded,
    };
    if (!this.worker) {
      this.worker = new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: 'text/javascript' })));
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => void this.receive(data);
      this.worker.onerror = ({ message }) =>
        void this.receive({ id: this.latestQuestionId, error: `The solver stopped: ${message}` });
    }
    this.dataset.state = 'solving';
    this.worker.postMessage(question);
    void this.drawMap(question.places);
  }

  private async drawMap(places: readonly number[]): Promise<void> {
    if (!this.costMap) return;
    const graph = await draw(this.map, costMapAt(this.costMap, this.axes, places));
    graph.removeAllListeners('plotly_click');
    // A tile's coordinates are the places of the first two sliders.
    graph.on('plotly_click', ({ points: [{ x, y }] }) => {
      [x, y].forEach((place, k) => this.sliders.at(k)?.moveTo(Number(place)));
      this.ask();
    });
  }

  private async receive({ id, answer, error, stage }: Reply): Promise<void> {
    if (id !== this.latestQuestionId) return;
    const cycle = answer?.cycle ? ` ${describeCycle(answer.cycle)}` : '';
    this.status.textContent = stage ?? error ?? `${answer?.verdict}.${cycle}`;
    if (stage) return;
    const name = this.axes.map((axis, k) => `${axis.name} ${textOf(axis.labels[this.sliders[k].place])}`).join(', ');
    this.run = answer && { ...answer, name };
    this.warnings.replaceChildren(...(answer?.warnings ?? []).map((text) => element('p', {}, text)));
    const texts = (answer?.frames ?? []).map((frame) => {
      const counts = statesIn([frame]).map((state) => `${nodesIn(frame, state).length} ${state}`);
      return `${frame.step}: ${counts.join(' · ')}`;
    });
    this.sets.hidden = !answer?.sets;
    this.stepSlider.set(texts, texts.length - 1);
    await Promise.all([
      this.drawRuns(),
      draw(this.plots[1], answer?.stress ?? NO_SOLUTION),
      answer?.sets && draw(this.sets, answer.sets),
      this.drawStates(),
    ]);
    if (id === this.latestQuestionId) this.dataset.state = answer?.isSolved ? 'solved' : 'failed';
  }

  private async drawRuns(): Promise<void> {
    const pins = this.pins.map((pin) => ({ ...pin, name: `pinned: ${pin.name}` }));
    const runs = [this.run ?? [], pins].flat();
    this.counts.innerHTML = gridHtml(countsOf(runs));
    const figure = convergence(Object.fromEntries(runs.map((run) => [run.name, run])));
    const data = figure.data.map((trace, k) => ({ ...trace, showlegend: pins.length > 0, opacity: k > 0 ? 0.6 : 1 }));
    await draw(this.plots[0], { ...figure, data });
  }

  private async drawStates(): Promise<void> {
    const { chart, frames = [], cycle } = this.run ?? {};
    const frame = frames.at(this.stepSlider.place);
    const options = { title: `The nodes at step ${frame?.step}`, flipping: cycle?.flipping };
    await draw(this.plots[2], chart && frame ? nodeStates(chart, frame, options) : NO_SOLUTION);
  }
}

if (!customElements.get('stickslip-explorer')) {
  document.head.append(element('style', {}, STYLE));
  customElements.define('stickslip-explorer', ExplorerElement);
}
