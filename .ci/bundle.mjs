// Writes the JavaScript in dist/. Loading each source file by itself would take most of a short command's time.
import { readFileSync } from 'node:fs';
import { build } from 'vite';
import { fastSpreads } from './fast-spreads.mjs';

const ENTRIES = [
  'cli/main',
  'library/index',
  'threads/load-helper',
  'threads/pay-helper',
  'threads/verify-helper',
  'threads/replay-helper',
  'threads/reading-helper',
  'service/job-worker',
  'nats/publisher-worker',
];
/** Every command loads these, and uses a small part of them. */
const INLINED = ['fp-ts', 'io-ts', 'temporal-polyfill'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const license = { fileName: 'bundled-licenses.md' };

await build({
  root: 'adapters/web',
  logLevel: 'warn',
  build: { outDir: '../../dist/console', emptyOutDir: true, license },
});
await build({
  logLevel: 'warn',
  plugins: [fastSpreads],
  ssr: { noExternal: true, external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)) },
  resolve: { alias: [{ find: /^fp-ts\/lib\//, replacement: 'fp-ts/es6/' }] },
  build: {
    ssr: true,
    target: 'node20',
    emptyOutDir: false,
    license,
    rolldownOptions: {
      input: Object.fromEntries(ENTRIES.map((entry) => [`adapters/${entry}`, `adapters/${entry}.ts`])),
      output: { chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
