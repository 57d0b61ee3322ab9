import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { node } from '../support/cli.js';
import { emptyFolder } from '../support/ledger.js';
import { until } from '../support/service.js';

const folder = emptyFolder();
const run = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8' });
const SQLITE = join('node_modules', 'better-sqlite3');
const sqliteIn = (place) => JSON.parse(readFileSync(join(place, SQLITE, 'package.json'), 'utf8')).version;

beforeAll(() => {
  writeFileSync(join(folder, 'package.json'), '{"type":"module"}');
  const install = (...args) => run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...args);
  if (process.env.FROM === 'git') return void install(`git+${pathToFileURL('.')}`);
  install('--ignore-scripts', run('npm', 'pack', '--silent', resolve('.')).trim());
  // Compiling SQLite again takes minutes, and would show nothing about this package.
  if (sqliteIn(folder) === sqliteIn('.'))
    cpSync(
      join(SQLITE, 'build', 'Release', 'better_sqlite3.node'),
      join(folder, SQLITE, 'build', 'Release', 'better_sqlite3.node'),
    );
  else run('npm', 'rebuild', 'better-sqlite3');
}, 1_200_000);

test('the installed command makes the demo, prints a PDF and serves the console', async () => {
  expect(run('npx', '--no-install', 'payledger', 'demo')).toContain('260 made-up employees');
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

test("the library guide's program type-checks against the package and prints what the guide says", () => {
  const [, program, output] = /```ts\n([\s\S]*?)```[\s\S]*?```text\n([\s\S]*?)```/.exec(
    readFileSync('docs/reference/library.md', 'utf8'),
  );
  const wrong =
    "import { openLedger } from 'payledger';\n// @ts-expect-error\n(await openLedger()).compute({ cycle: 'WK', periodEnd: '' });";
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: [] };
  for (const [name, text] of Object.entries({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'main.ts': program,
    'wrong.ts': wrong,
  }))
    writeFileSync(join(folder, name), text);
  expect(run(resolve('node_modules', '.bin', 'tsc'))).toBe('');
  expect(run(process.execPath, 'main.js')).toBe(output);
});
