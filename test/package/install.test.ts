import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { node } from '../support/cli.js';
import { blocksOf, follow, GUIDES, PRINTS } from '../support/guides.js';
import { emptyFolder } from '../support/ledger.js';
import { until } from '../support/service.js';

const HOME = emptyFolder();
const folder = join(HOME, 'payledger-guides');
const docs = join(folder, 'node_modules', 'payledger', 'docs');
const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8' });
const SQLITE = join('node_modules', 'better-sqlite3');
const sqliteIn = (place) => JSON.parse(readFileSync(join(place, SQLITE, 'package.json'), 'utf8')).version;

/** Runs the guide's own commands, in another home but with this one's npm settings and cache. */
function install(PACKAGE, settings = {}) {
  const npm = { npm_config_userconfig: join(homedir(), '.npmrc'), npm_config_cache: join(homedir(), '.npm') };
  const env = { ...npm, ...process.env, npm_config_prefer_offline: 'true', ...settings, HOME, PACKAGE };
  const printed = execFileSync('bash', ['-e', '-c', blocksOf('installing', 'bash')], { env, encoding: 'utf8' });
  expect(printed).toMatch(PRINTS.installing);
}

beforeAll(() => {
  if (process.env.FROM === 'git') return install(`git+${pathToFileURL('.')}`);
  const packed = execFileSync('npm', ['pack', '--silent', resolve('.')], { cwd: HOME, encoding: 'utf8' });
  install(join(HOME, packed.trim()), { npm_config_ignore_scripts: 'true' });
  // Compiling SQLite again takes minutes, and would show nothing about this package.
  if (sqliteIn(folder) === sqliteIn('.'))
    cpSync(
      join(SQLITE, 'build', 'Release', 'better_sqlite3.node'),
      join(folder, SQLITE, 'build', 'Release', 'better_sqlite3.node'),
    );
  else run('npm', 'rebuild', 'better-sqlite3');
}, 1_200_000);

test('the installed command makes the demo, prints a PDF and serves the console', async () => {
  expect(run('npx', '--no-install', 'payledger', 'demo')).toMatch(/260 made-up employees[\s\S]* npx payledger verify/);
  expect(
    run('npx', '--no-install', 'payledger', 'report', 'headcount', '--month', '2026-05', '--format', 'pdf'),
  ).toMatch(/^%PDF/);
  const serving = node([join('node_modules', '.bin', 'payledger'), 'demo', '--serve', '--port', '0'], { cwd: folder });
  onTestFinished(() => serving.child.kill());
  let printed = '';
  serving.child.stdout.on('data', (text) => {
    printed += text;
  });
  const [link] = await until(() => /http:\S+#token=\S+(?=\n)/.exec(printed));
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { open, sees, troubles } = await consoleTab(browser, link);
  await open('employees/900000012?asOf=2025-03-01');
  await sees('7,850.00');
  expect(troubles).toEqual([]);
});

test('the shipped guides run with the installed command, and so does the program that follows the ledger', async () => {
  run('npx', '--no-install', 'payledger', 'demo');
  const guides = GUIDES.filter((guide) => guide !== 'installing');
  const path = [join(folder, 'node_modules', '.bin')];
  const printed = await follow(guides, { HOME, demo: join(folder, 'ledger'), docs, path });
  for (const [at, guide] of guides.entries()) expect.soft(printed[at], guide).toMatch(PRINTS[guide]);
  expect(printed.join('')).not.toContain('npx');

  const cwd = join(folder, 'following');
  writeFileSync(join(cwd, 'follow.mjs'), blocksOf('following', 'js', docs));
  const [first, second] = [await node(['follow.mjs'], { cwd }), await node(['follow.mjs'], { cwd })];
  expect(first.stdout).toMatch(/^900000012 2024-12-31 7850\.00$[\s\S]* 2026-12-15 [\d.]+\n$/m);
  expect(second).toEqual({ status: 0, stdout: '', stderr: '' });
}, 1_200_000);

test("the library guide's program type-checks against the package and prints what the guide says", () => {
  const [, program, output] = /```ts\n([\s\S]*?)```[\s\S]*?```text\n([\s\S]*?)```/.exec(
    readFileSync(join(docs, 'reference', 'library.md'), 'utf8'),
  );
  const wrong =
    "import { openLedger } from 'payledger';\n// @ts-expect-error\n(await openLedger()).compute({ cycle: 'WK', periodEnd: '' });";
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: [] };
  for (const [name, text] of Object.entries({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'main.mts': program,
    'example.mjs': program,
    'wrong.mts': wrong,
  }))
    writeFileSync(join(folder, name), text);
  expect(run(resolve('node_modules', '.bin', 'tsc'))).toBe('');
  expect(run(process.execPath, 'example.mjs')).toBe(output);
});
