// Compiles the kernels to WebAssembly, with and without fused multiply-add, and then the TypeScript.
import asc from 'assemblyscript/asc';
import { spawnSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

async function compileKernels(features) {
  let binary;
  const { error, stderr } = await asc.main(
    ['src/kernels/assembly/index.ts', '-O3', '--noAssert', '--runtime', 'stub', '--importMemory'].concat([
      '--use',
      'abort=',
      '--enable',
      features,
      '--outFile',
      'kernels.wasm',
    ]),
    { writeFile: (name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(stderr.toString());
  return btoa(String.fromCharCode(...binary));
}

writeFileSync(
  'src/kernels/binaries.generated.ts',
  `// Written by scripts/build.js from assembly/.
export const simdBinary: string = '${await compileKernels('simd')}';
export const fmaBinary: string = '${await compileKernels('simd,relaxed-simd')}';
`,
);

rmSync('dist', { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
if (spawnSync(process.execPath, [tsc], { stdio: 'inherit' }).status !== 0) process.exit(1);
chmodSync('dist/cli/main.js', 0o755);
