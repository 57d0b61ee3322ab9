// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const SOURCE_FOLDERS = ['domain', 'projections', 'commands', 'adapters'];
const BIN = 'dist/adapters/cli/main.js';

const changedAt = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function run(command) {
  const { status } = spawnSync(command, { stdio: ['ignore', 2, 2], shell: true });
  if (status === 0) return;
  rmSync('dist', { recursive: true, force: true });
  process.exit(status ?? 1);
}

/** npm writes its own record of the tree last, so an install that was cut short has none. */
function isInstalled() {
  const packagesIn = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

// npm runs this file again as `prepare` from inside that install, where only the build is wanted.
// `npm pack` runs it as `prepare` too, but installs nothing itself.
const installing = process.env.npm_lifecycle_event === 'prepare' && process.env.npm_command !== 'pack';
if (!installing && !isInstalled()) {
  console.error('Installing dependencies. Where SQLite has to be compiled, this takes a few minutes.');
  run('npm ci --include=dev --no-audit --no-fund --no-dry-run');
}

const sources = SOURCE_FOLDERS.flatMap((folder) => [
  folder,
  ...readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
]);
if (
  process.argv.includes('--force') ||
  ['tsconfig.json', ...sources].some((file) => changedAt(file) > changedAt(BIN))
) {
  rmSync('dist', { recursive: true, force: true });
  run('npx --no-install tsc --emitDeclarationOnly');
  run('node .ci/typescript-5/answer-schemas.mjs');
  run('node .ci/bundle.mjs');
  chmodSync(BIN, 0o755);
}
