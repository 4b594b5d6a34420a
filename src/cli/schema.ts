// The command `stickslip schema`.
import type { Command } from 'commander';

export function addSchemaCommand(program: Command): void {
  program
    .command('schema')
    .description('print the JSON Schema of problem files, for editors')
    .action(async () => console.log(JSON.stringify((await import('../model/schema.js')).problemSchema(), null, 2)));
}
