// The kernel process: `node main.js CONNECTION_FILE`.
import { createExplainingExecutor } from './executor.js';
import { MendedServer } from './server.js';

const MILLISECONDS_BETWEEN_PARENT_CHECKS = 1000;

// A kernel whose owner was killed would otherwise run for ever.
const parent = process.ppid;
setInterval(() => process.ppid === parent || process.exit(1), MILLISECONDS_BETWEEN_PARENT_CHECKS).unref();

const executor = createExplainingExecutor();
process.on('SIGINT', () => executor.interrupt());
// A stray error in a timer or a promise must not cost the reader all their variables.
process.on('uncaughtException', (error) => console.error('Uncaught', error));

new MendedServer(executor, process.argv[2]).init().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
