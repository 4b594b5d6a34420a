// The command `stickslip kernel`.
import type { Command } from 'commander';

async function install(): Promise<void> {
  const { DISPLAY_NAME, registerKernel } = await import('../workbook/kernel-spec.js');
  console.log(`Registered "${DISPLAY_NAME}" in ${await registerKernel()}. Restart VS Code or JupyterLab to see it.`);
}

async function uninstall(): Promise<void> {
  const folders = await (await import('../workbook/kernel-spec.js')).unregisterKernel();
  console.log(folders.length > 0 ? `Removed ${folders.join(' and ')}.` : 'No kernel of ours is registered.');
}

export function addKernelCommand(program: Command): void {
  const kernel = program.command('kernel').description('register the kernel for VS Code and JupyterLab, or remove it');
  kernel.command('install').description("add it to the user's Jupyter kernels").action(install);
  kernel.command('uninstall').description('remove it again').action(uninstall);
}
