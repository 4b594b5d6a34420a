// The command `stickslip lab`.
import { type Command, InvalidArgumentError } from 'commander';
import { withStopSignal } from './stop-signal.js';

function parsePort(text: string): number {
  const port = Number(text);
  if (/^\d+$/.test(text) && port >= 1 && port <= 65535) return port;
  throw new InvalidArgumentError('A port is a whole number from 1 to 65535.');
}

export function addLabCommand(program: Command): void {
  program
    .command('lab')
    .description('open the notebooks in Jupyter')
    .option('--port <n>', 'the port to listen on (default: the first free one from 8888)', parsePort)
    .option('--no-browser', 'print the address instead of opening it')
    .action(async ({ port, browser }: { port?: number; browser: boolean }) => {
      const { runLab } = await import('../workbook/lab.js');
      await withStopSignal((signal) => runLab({ port, openBrowser: browser, signal }));
    });
}
