// The command `stickslip workbook`.
import { type Command, Option } from 'commander';
import { withStopSignal } from './stop-signal.js';
import type { NotebookReport } from '../workbook/build.js';
import { EXIT } from './exit.js';
import { watchInTerminal } from './progress.js';

interface Flags {
  readonly full?: boolean;
  readonly out: string;
  readonly json?: boolean;
  readonly update?: boolean;
  readonly stored?: boolean;
}

function printOutcome({ source, status, seconds, warnings }: NotebookReport): void {
  console.error(`${status.padEnd(6)} ${seconds.toFixed(1).padStart(6)} s  ${source}`);
  for (const warning of warnings) console.error(`warning: ${source}: ${warning}`);
}

async function runWorkbook(paths: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  const { full, out, json, update = false, stored = false } = flags;
  const { buildWorkbook } = await import('../workbook/build.js');
  const watcher = watchInTerminal();
  const report = await buildWorkbook(paths, {
    out,
    size: full ? 'full' : 'small',
    update,
    stored,
    signal,
    onProgress: watcher.onProgress,
    onReadable(index) {
      (json ? console.error : console.log)(`Open the workbook: ${index}`);
      if (!stored) console.error('It shows the stored outputs. Each page is replaced when its notebook has run.');
    },
    onNotebook(notebook) {
      watcher.close();
      printOutcome(notebook);
    },
  }).finally(() => watcher.close());
  if (json) console.log(JSON.stringify(report, null, 2));
  else if (!stored) console.error(`Every page of ${report.index} now shows this run.`);
  const failures = report.notebooks.flatMap(({ source, failure }) =>
    failure ? [`${source}, cell ${failure.cell} (${failure.firstLine}) failed:\n${failure.error}`] : [],
  );
  if (failures.length > 0) throw new Error(failures.join('\n\n'));
}

export function addWorkbookCommand(program: Command): void {
  program
    .command('workbook')
    .description('run notebooks, and write them as an HTML workbook that works offline')
    .argument('[notebook...]', '.ipynb files (default: all of notebooks/)')
    .option('--full', 'run every row of every table, which takes far longer')
    .option('--out <dir>', 'where to write', 'out/workbook')
    .option('--json', 'print a report as JSON')
    .option('--update', 'also write the executed notebooks back, with previews of the figures (needs Chromium)')
    .addOption(
      new Option('--stored', 'write the pages from the stored outputs, and run nothing').conflicts(['full', 'update']),
    )
    .action((paths: string[], flags: Flags) =>
      withStopSignal(async (signal) => {
        try {
          await runWorkbook(paths, flags, signal);
        } catch (error) {
          if (!signal.aborted) throw error;
          console.error('Interrupted.');
          process.exitCode = EXIT.interrupted;
        }
      }),
    );
}
