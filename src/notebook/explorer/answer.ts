// What an explorer is made of, and what it shows for one position of its sliders. The kernel and the browser share this.
import { contactMap } from '../../figures/contact-map.js';
import { contactStress } from '../../figures/contact-stress.js';
import type { Figure } from '../../figures/figure.js';
import { type NodeChart, nodeChart, classifyNodes } from '../../figures/node-states.js';
import type { FigureOptions } from '../../figures/theme.js';
import { withSettingNotes } from '../../model/input-diagnostics.js';
import { checkSettings } from '../../model/schema.js';
import { isFinished, type Solution } from '../../solve/solution.js';
import { solvePrepared } from '../../solve/solve-prepared.js';
import type { ModelCache } from '../../solve/model-cache.js';
import { type Monitor, run } from '../../runtime/task.js';
import type { Step } from '../../driver/history.js';
import { describeEnding } from '../../driver/stop-reasons.js';
import type { Iterate } from '../../solvers/method.js';
import { type Axis, type Variant, variantAt } from '../../studies/grid.js';

export interface Exploration extends Variant, Pick<FigureOptions, 'units'> {
  readonly axes: readonly Axis[];
  /** The codes of the warnings that the notebook has explained already. */
  readonly expected?: readonly string[];
}

/** The state of every node after one step. */
interface Frame {
  readonly step: number;
  readonly states: Uint8Array;
}

export interface Answer extends Pick<Solution, 'iterations' | 'products' | 'warnings'> {
  /** How the run ended, in words. */
  readonly verdict: string;
  readonly isSolved: boolean;
  readonly certificate: number;
  readonly history: Step[];
  /** None where there is no solution. */
  readonly stress?: Figure;
  readonly chart?: NodeChart;
  readonly frames: readonly Frame[];
}

/** A long run keeps only every second, fourth or eighth step for its curve and its frames. */
const MAX_STEPS = 400;

export async function answerAt(
  modelCache: ModelCache,
  exploration: Exploration,
  places: readonly number[],
  monitor: Monitor = {},
): Promise<Answer> {
  const { model, settings } = variantAt(exploration, exploration.axes, places);
  const { settings: checked, notes } = await checkSettings(settings, model);
  const prepared = withSettingNotes(await modelCache.prepare(model, monitor), notes);
  let frames: Frame[] = [];
  let stride: number = 1;
  let last: Frame | undefined;
  function observe(iterate: Iterate): void {
    const step = (last?.step ?? 0) + Number(iterate.kind !== 'start');
    last = { step, states: classifyNodes(prepared.problem, iterate) };
    if (step % stride === 0 && step !== frames.at(-1)?.step) frames.push(last);
    if (frames.length > MAX_STEPS) {
      frames = frames.filter((_, k) => k % 2 === 0);
      stride = 2 * stride;
    }
  }
  const solution = await run(solvePrepared(prepared, { ...checked, observe }), monitor);
  const { method, stoppedBy, iterations, products, diagnostics, history } = solution;
  const warnings = diagnostics
    .filter(({ code }) => !exploration.expected?.includes(code))
    .map(({ message }) => message);
  const isSolved = isFinished(solution);
  const options = { units: exploration.units, contact: solution.contacts.findIndex(({ nodes }) => nodes > 1) };
  const stressFigure = (): Figure =>
    prepared.problem.dimension === 2 ? contactStress(solution, options) : contactMap(solution, 'friction', options);
  return {
    verdict: describeEnding(method, stoppedBy, iterations),
    isSolved,
    iterations,
    products,
    warnings,
    certificate: solution.certificate.max,
    history: history.filter(({ iteration }) => iteration % stride === 0 || iteration === iterations),
    stress: isSolved && options.contact >= 0 ? stressFigure() : undefined,
    chart: prepared.nodes.length > 0 ? nodeChart(prepared, options) : undefined,
    frames: !last || last.step === frames.at(-1)?.step ? frames : [...frames, last],
  };
}
