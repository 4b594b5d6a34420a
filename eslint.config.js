import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import typescript from 'typescript-eslint';

/** A folder of src/ may import only from those before it. */
const layers = [
  'runtime',
  'kernels',
  'linalg',
  'mesh',
  'elasticity',
  'contact',
  'pairing',
  'solvers',
  'diagnostics',
  'model',
  'studies',
  'papers',
  'figures',
  'formats',
  'node',
  'views',
  'notebook',
  'cli',
];
const zones = layers.slice(0, -1).map((layer, i) => ({
  target: `src/${layer}`,
  from: layers.slice(i + 1).map((later) => `src/${later}`),
  message: 'Imports point up the list of layers in eslint.config.js.',
}));
const browserSafe = layers.slice(0, layers.indexOf('node')).map((layer) => `src/${layer}/**`);

export default defineConfig(
  globalIgnores(['dist', 'out', '.jupyter', '**/*.generated.ts']),
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: {
        process: 'readonly',
        console: 'readonly',
        performance: 'readonly',
        btoa: 'readonly',
        Event: 'readonly',
        setTimeout: 'readonly',
      },
    },
  },
  {
    // AssemblyScript may decorate a function, which TypeScript's parser refuses.
    files: ['src/kernels/assembly/**/*.ts'],
    processor: { preprocess: (text) => [text.replaceAll('@inline', '')], postprocess: (messages) => messages.flat() },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/kernels/assembly/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['src/index.ts', ...browserSafe],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ group: ['node:*'], message: 'This runs in browsers too.' }] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'],
    },
  },
);
