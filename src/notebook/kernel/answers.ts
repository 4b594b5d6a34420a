// The kernel's replies to the requests that run no code.
import ts from '@tslab/typescript-for-tslab';
import type { Executor } from 'tslab/dist/executor.js';
import { JupyterHandlerImpl } from 'tslab/dist/jupyter.js';
import { VERSION } from '../../runtime/build.generated.js';
import { LANGUAGE_INFO } from './language.js';
import { PROTOCOL_VERSION } from './wire.js';

interface Question {
  readonly code: string;
  readonly cursor_pos: number;
  readonly restart?: boolean;
}

/** The protocol counts a cursor's place in code points, and TypeScript in UTF-16 units. They differ after a 𝓕. */
const inUnits = ({ code, cursor_pos }: Question): number => [...code].slice(0, cursor_pos).join('').length;
const inPoints = ({ code }: Question, units: number): number => [...code.slice(0, units)].length;

/** Inside a string, such as a method's name, tslab would offer every word, to be put after what is typed already. */
function completionsOf(executor: Executor, code: string, cursor: number): ReturnType<Executor['complete']> {
  const found = executor.complete(code, cursor);
  if (found.original?.entries[0]?.kind !== ts.ScriptElementKind.string) return found;
  const typed = /[^'"`]*$/.exec(code.slice(0, cursor))?.[0] ?? '';
  const candidates = found.original.entries.map(({ name }) => name).filter((name) => name.startsWith(typed));
  return { ...found, start: cursor - typed.length, end: cursor, candidates };
}

/** By the type of the request. */
export function answersOf(executor: Executor): ReadonlyMap<string, (question: Question) => object> {
  const tslab = new JupyterHandlerImpl(executor, false);
  return new Map(
    Object.entries({
      kernel_info_request: () => ({
        protocol_version: PROTOCOL_VERSION,
        implementation: 'stickslip',
        implementation_version: VERSION,
        language_info: { ...LANGUAGE_INFO, version: ts.version },
        banner: 'TypeScript, by tslab',
        help_links: [],
      }),
      complete_request(question: Question) {
        const { start, end, candidates: matches } = completionsOf(executor, question.code, inUnits(question));
        return { matches, cursor_start: inPoints(question, start), cursor_end: inPoints(question, end), metadata: {} };
      },
      inspect_request: (question: Question) =>
        tslab.handleInspect({ code: question.code, cursor_pos: inUnits(question), detail_level: 0 }),
      is_complete_request: (question: Question) => tslab.handleIsComplete(question),
      history_request: () => ({ history: [] }),
      comm_info_request: () => ({ comms: {} }),
      interrupt_request: () => {
        process.emit('SIGINT');
        return {};
      },
      shutdown_request: ({ restart = false }: Question) => ({ restart }),
    }),
  );
}
