// The page's side of the compiler, which is started by the first question.
import { loadScript, startWorker } from '../scripts.js';
import type { CellService } from './service.js';
import type { Answer, Question } from './worker.js';

const waiting = new Map<number, (answer: Answer) => void>();
let asked = 0;
let started: Promise<Worker> | undefined;

async function start(): Promise<Worker> {
  try {
    const [worker, declarations] = await Promise.all([startWorker('compiler'), loadScript<string>('declarations')]);
    worker.onmessage = ({ data }: MessageEvent<Answer>) => waiting.get(data.id)?.(data);
    worker.onerror = ({ message }) => {
      started = undefined;
      for (const [id, settle] of waiting) settle({ id, error: message ?? 'It could not be started.' });
    };
    worker.postMessage(declarations);
    return worker;
  } catch (error) {
    started = undefined;
    throw error;
  }
}

/** Calls a method of the service in its worker. */
export async function askCompiler<Method extends keyof CellService>(
  method: Method,
  ...parameters: Parameters<CellService[Method]>
): Promise<ReturnType<CellService[Method]>> {
  started ??= start();
  const worker = await started;
  const question: Question = { id: asked++, method, parameters };
  const { result, error } = await new Promise<Answer>((resolve) => {
    waiting.set(question.id, resolve);
    worker.postMessage(question);
  });
  waiting.delete(question.id);
  if (error !== undefined) throw new Error(`The compiler failed: ${error}`);
  return result as ReturnType<CellService[Method]>;
}
