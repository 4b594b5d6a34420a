#!/usr/bin/env node
// The command line's entry point. Each command loads its work only when it runs, so that --help is instant.
import { Command, CommanderError } from 'commander';
import { VERSION } from '../runtime/build.generated.js';
import { InputError } from '../runtime/errors.js';
import { configureHost } from '../runtime/host.js';
import { EXIT } from './exit.js';
import { addInitCommand } from './init.js';
import { addInspectCommand } from './inspect.js';
import { addKernelCommand } from './kernel.js';
import { addLabCommand } from './lab.js';
import { addMethodsCommand } from './methods.js';
import { watchInTerminal } from './progress.js';
import { addReproduceCommand } from './reproduce.js';
import { addSchemaCommand } from './schema.js';
import { addSolveCommand } from './solve.js';
import { guardStandardStreams } from './streams.js';
import { addSurveyCommand } from './survey.js';
import { addSweepCommand } from './sweep.js';
import { addTuneCommand } from './tune.js';
import { addWorkbookCommand } from './workbook.js';

configureHost({ watch: watchInTerminal });
guardStandardStreams();

const program = new Command('stickslip')
  .description('Frictional contact in linear elasticity.')
  .version(VERSION)
  .showHelpAfterError('(add --help for the options)')
  .exitOverride();

addInitCommand(program);
addWorkbookCommand(program);
addLabCommand(program);
addKernelCommand(program);
addReproduceCommand(program);
addSolveCommand(program);
addSweepCommand(program);
addTuneCommand(program);
addSurveyCommand(program);
addInspectCommand(program);
addMethodsCommand(program);
addSchemaCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else {
    console.error(`stickslip: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failure;
  }
}
