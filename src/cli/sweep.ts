// The arguments of `stickslip sweep`. sweep-file.ts does the work.
import type { Command } from 'commander';
import { collect, DEFAULT_RECORDS, parseCount, parseTolerance } from './options.js';
import type { SweepFlags } from './sweep-file.js';

const HELP = `
A key is a setting, such as solver.cTauFactor, or a path in the file, such as contacts.0.friction.coefficient.
Values are a list (1,10,100 or ssn,pdas or [1,0,0],[0,1,0]), FROM:TO:COUNT, or log:FROM:TO:COUNT.
After an interruption, the same command goes on where it stopped.`;

export function addSweepCommand(program: Command): void {
  program
    .command('sweep')
    .description('solve a problem file for every combination of some values')
    .argument('<file>', 'a problem in JSON')
    .requiredOption('--vary <key=values...>', 'what to vary; may repeat')
    .option('--method <name>', "for every case (default: the file's, or else auto)")
    .option('--tolerance <t>', "for every case (default: the file's, or else 1e-8)", parseTolerance)
    .option('--out <file>', 'write .csv, .json or .html (a plot and the table); may repeat', collect)
    .option('--plot <column>', 'what the .html plots', 'iterations')
    .option('--workers <n>', 'cases that run at once (default: one for each core; with --slurm, 100)', parseCount)
    .option('--records <dir>', 'where finished cases are kept', DEFAULT_RECORDS)
    .option('--slurm', 'run the cases as a Slurm job array')
    .option('--json', 'print the table as JSON')
    .addHelpText('after', HELP)
    .action(async (path: string, flags: SweepFlags) => (await import('./sweep-file.js')).sweepFile(path, flags));
  program
    .command('task <job>', { hidden: true })
    .action(async (job: string) => (await import('./sweep-file.js')).runTask(job));
}
