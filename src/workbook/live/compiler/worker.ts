// The compiler's worker. It is apart from the kernel's, so that it still answers while a cell runs, and outlasts Stop.
import { CellService } from './service.js';

export interface Question {
  readonly id: number;
  readonly method: keyof CellService;
  readonly parameters: unknown[];
}

export interface Answer {
  readonly id: number;
  readonly result?: unknown;
  readonly error?: string;
}

const reply: (answer: Answer) => void = postMessage;
let service: CellService;

/** The first message is the declarations, as JSON. */
addEventListener('message', ({ data }: MessageEvent<string | Question>) => {
  if (typeof data === 'string') {
    service = new CellService(JSON.parse(data) as Record<string, string>);
    return;
  }
  const { id, method, parameters } = data;
  try {
    reply({ id, result: (service[method] as (...given: unknown[]) => unknown)(...parameters) });
  } catch (error) {
    reply({ id, error: String(error) });
  }
});
