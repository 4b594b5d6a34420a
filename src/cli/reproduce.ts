// The arguments of `stickslip reproduce`. reproduce-papers.ts does the work.
import type { Command } from 'commander';
import { collect, DEFAULT_RECORDS, FULL_PAGE } from './options.js';
import type { ReproduceFlags } from './reproduce-papers.js';

export function addReproduceCommand(program: Command): void {
  program
    .command('reproduce')
    .description("run the papers' tables, and print each published number and claim beside ours")
    .argument('[paper...]', 'motyckova, kucera, gfrerer, hueber or haslinger (default: all)')
    .option('--full', 'run every row of every table: about 20 minutes, and up to 8 GiB')
    .option('--records <dir>', 'where --full keeps finished cases, to go on after an interruption', DEFAULT_RECORDS)
    .option(
      '--out <file>',
      `write .md (a page with every table) or .json; may repeat (default with --full: ${FULL_PAGE})`,
      collect,
    )
    .option('--store <dir>', "with --full, write each paper's runs there, as the package keeps them in data/stored")
    .option('--json', 'print the scorecard as JSON')
    .action(async (papers: string[], flags: ReproduceFlags) =>
      (await import('./reproduce-papers.js')).reproducePapers(papers, flags),
    );
}
