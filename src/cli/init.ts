// The command `stickslip init`.
import { resolve } from 'node:path';
import type { Command } from 'commander';

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('make a copy of the workbook, ready to run and edit')
    .argument('<dir>', 'a new or an empty folder')
    .action(async (folder: string) => {
      const { initWorkbook, runsFromCache } = await import('../workbook/init.js');
      await initWorkbook(folder);
      console.log(`Made a workbook in ${resolve(folder)}\nIn that folder, run: npm start, or: npm run lab`);
      if (runsFromCache()) {
        console.error(
          "warning: It links to npx's cache, which may be emptied. Its README.md says how to install for good.",
        );
      }
    });
}
