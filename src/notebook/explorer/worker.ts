// Solves for an explorer, off the page's thread. A new question cancels the one before it.
import { ModelCache } from '../../solve/model-cache.js';
import { type Answer, answerAt, type Exploration } from './answer.js';
import { decode } from './transport.js';

export interface Question {
  readonly id: number;
  readonly places: readonly number[];
  /** With the first question only. */
  readonly encoded?: object;
}

export interface Reply {
  readonly id: number;
  readonly answer?: Answer;
  readonly error?: string;
  readonly stage?: string;
}

const modelCache = new ModelCache();
const reply: (message: Reply) => void = postMessage;
let exploration: Exploration;
let current = new AbortController();
let queue = Promise.resolve();

async function answer({ id, places }: Question, signal: AbortSignal): Promise<void> {
  try {
    signal.throwIfAborted();
    const onProgress = ({ stage }: { stage: string }): void => reply({ id, stage });
    reply({ id, answer: await answerAt(modelCache, exploration, places, { signal, onProgress }) });
  } catch (error) {
    if (!signal.aborted) reply({ id, error: (error as Error).message });
  }
}

addEventListener('message', ({ data: question }: MessageEvent<Question>) => {
  if (question.encoded) exploration = decode(question.encoded);
  current.abort();
  current = new AbortController();
  const { signal } = current;
  queue = queue.then(() => answer(question, signal));
});
