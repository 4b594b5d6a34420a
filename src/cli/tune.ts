// The arguments of `stickslip tune`. tune-file.ts does the work.
import type { Command } from 'commander';
import { collect, parseTolerance } from './options.js';
import type { TuneFlags } from './tune-file.js';

const HELP = `
A key is rhoFactor, cTauFactor, cNFactor or penalty, as the method has them. KEY=LOW:HIGH limits its search.
Exit status: 0 a best value was found, 2 bad input, 3 no run converged, 1 anything else.`;

export function addTuneCommand(program: Command): void {
  program
    .command('tune')
    .description('find the ρ, or the c_n and c_τ, with which a method solves a problem file at the least cost')
    .argument('<file>', 'a problem in JSON')
    .option('--method <name>', "(default: the file's, or else the first that auto tries)")
    .option('--vary <key>', "what to tune; may repeat (default: all of the method's parameters)", collect)
    .option('--tolerance <t>', "for every run (default: the file's, or else 1e-8)", parseTolerance)
    .option('--out <file>', 'write .csv (the runs), .json or .html (the cost curve or map); may repeat', collect)
    .option('--json', 'print the result as JSON')
    .addHelpText('after', HELP)
    .action(async (path: string, flags: TuneFlags) => (await import('./tune-file.js')).tuneFile(path, flags));
}
