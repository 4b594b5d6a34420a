// The arguments of `stickslip inspect`. inspect-file.ts does the work.
import type { Command } from 'commander';

export function addInspectCommand(program: Command): void {
  program
    .command('inspect')
    .description('say what a Gmsh mesh, a problem file, a result or an FCLIB file holds')
    .argument('<file>')
    .option('--json', 'print it as JSON')
    .action(async (path: string, flags: { json?: boolean }) =>
      (await import('./inspect-file.js')).inspectFile(path, flags),
    );
}
