// The arguments of `stickslip solve`. solve-file.ts does the work.
import type { Command } from 'commander';
import { collect, parseCount, parseTolerance } from './options.js';
import type { Flags } from './solve-file.js';

export function addSolveCommand(program: Command): void {
  program
    .command('solve')
    .description('solve a problem file or an FCLIB file')
    .argument('<file>', 'a problem in JSON, or in HDF5')
    .option('--method <name>', "see: stickslip methods (default: the file's, or else auto)")
    .option('--tolerance <t>', "the bound on the certificate (default: the file's, or else 1e-8)", parseTolerance)
    .option(
      '--threads <n>',
      'for factorisations and subdomains (default: all cores, if the problem is large)',
      parseCount,
    )
    .option(
      '--out <file>',
      'write .vtu, .csv (contact nodes), history.csv, .html, .json or .hdf5, and of a load history .pvd or increments.csv; may repeat',
      collect,
    )
    .option('--json', 'print the result as JSON')
    .addHelpText(
      'after',
      '\nExit status: 0 converged, 2 bad input, 3 not converged or no equilibrium, 1 anything else.',
    )
    .action(async (path: string, flags: Flags) => (await import('./solve-file.js')).solveFile(path, flags));
}
