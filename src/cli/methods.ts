// The command `stickslip methods`.
import type { Command } from 'commander';

/** The choice of the method itself, and what only a program can use. */
const NOT_FOR_FILES = ['method', 'reference', 'keepIterates', 'keepFields'];

async function listMethods({ json }: { readonly json?: boolean }): Promise<void> {
  const { METHODS } = await import('../solvers/index.js');
  const { SETTING_NAMES } = await import('../model/settings.js');
  const auto = {
    name: 'auto',
    summary: 'The quickest method that fits, and a safer one if that fails',
    dimensions: [2, 3],
    laws: ['frictionless', 'tresca', 'coulomb'],
    orthotropy: true,
    formulation: 'any',
    settings: [],
  };
  const methods = METHODS.map(({ name, summary, dimensions, law, orthotropy = false, formulation, settings }) => {
    const laws = auto.laws.filter((other) => law !== 'coulomb' || other !== 'tresca');
    return { name, summary, dimensions, laws, orthotropy, formulation, settings };
  });
  if (json) return console.log(JSON.stringify([auto, ...methods]));
  for (const { name, summary, dimensions, laws, orthotropy, formulation, settings } of [auto, ...methods]) {
    const handles = `${laws.slice(1).join(', ')} in ${dimensions.join('D and ')}D${orthotropy ? ', orthotropic too' : ''}`;
    console.log(
      `${name.padEnd(20)}${summary}\n${' '.repeat(20)}${handles}; ${formulation} form; settings: ${settings.join(', ') || 'none'}`,
    );
  }
  console.log(
    '\nEach handles frictionless contact in 2D and 3D. A Tresca method treats Coulomb by successive approximations.',
  );
  const ofSomeMethods = new Set<string>(METHODS.flatMap(({ settings }) => settings));
  const shared = SETTING_NAMES.filter((name) => !ofSomeMethods.has(name) && !NOT_FOR_FILES.includes(name));
  console.log(`Each takes: ${shared.join(', ')}.`);
}

export function addMethodsCommand(program: Command): void {
  program
    .command('methods')
    .description('list the methods, what each handles, and its settings')
    .option('--json', 'print the list as JSON')
    .action(listMethods);
}
