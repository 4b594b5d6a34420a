#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../runtime/errors.js';
import { addLabCommand } from './lab.js';
import { addWorkbookCommand } from './workbook.js';

const EXIT_BAD_INPUT = 2;

const program = new Command('stickslip')
  .description('Frictional contact in linear elasticity.')
  .showHelpAfterError('(add --help for the options)')
  .exitOverride();

addWorkbookCommand(program);
addLabCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  else {
    console.error(`stickslip: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : 1;
  }
}
