// The arguments of `stickslip survey`. survey-methods.ts does the work.
import { type Command, InvalidArgumentError } from 'commander';
import { collect, parseCount } from './options.js';
import type { SurveyFlags } from './survey-methods.js';

function parseSeed(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1, of at most nine digits.');
}

export function addSurveyCommand(program: Command): void {
  program
    .command('survey')
    .description("compare each method's default with its best value, on seeded problems")
    .option('--method <name>', 'may repeat (default: all that have a parameter)', collect)
    .option('--count <n>', 'the problems for each method (default: 30)', parseCount)
    .option('--seed <n>', 'the first problem (default: 1001; the defaults were set on those from 1)', parseSeed)
    .option('--out <file>', 'write .csv, with a row for each method and problem; may repeat', collect)
    .action(async (flags: SurveyFlags) => (await import('./survey-methods.js')).surveyMethods(flags));
}
