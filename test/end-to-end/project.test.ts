import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { REFUSAL_CODES } from '../../domain/refusal.js';
import { MESSAGES } from '../../domain/tables/findings.js';
import { node } from '../support/cli.js';
import { emptyFolder } from '../support/ledger.js';

function folderWith(files) {
  const folder = emptyFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('the import check finds each kind of breach', async () => {
  const folder = folderWith({
    'domain/a.ts': "import type { B } from '../commands/b.js';\nexport const now = Date.now();",
    'commands/b.ts': "import { readFileSync } from 'node:fs';\nexport * from './c.js';",
    'commands/c.ts': "await import('./b.js');",
  });
  const { status, stderr } = await node(['.ci/check-imports.mjs', folder]);
  expect([status, stderr.trim().split('\n')]).toEqual([
    1,
    [
      'domain/a.ts imports commands/b.ts, against the direction',
      'domain/a.ts uses Date.now, which only an adapter may',
      'commands/b.ts imports node:fs, which only an adapter may',
      'cycle: commands/b.ts -> commands/c.ts -> commands/b.ts',
    ],
  ]);
});

test("the library guide's program type-checks against the package and prints what the guide says", async () => {
  const [, program, output] = /```ts\n([\s\S]*?)```[\s\S]*?```text\n([\s\S]*?)```/.exec(
    readFileSync('docs/library.md', 'utf8'),
  );
  const wrong =
    "import { openLedger } from 'payledger';\n// @ts-expect-error\n(await openLedger()).compute({ cycle: 'WK', periodEnd: '' });";
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2023', types: [] };
  const folder = folderWith({
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'main.ts': program,
    'wrong.ts': wrong,
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules', 'payledger'));
  const compiled = spawnSync('npx', ['--no-install', 'tsc', '-p', folder], { encoding: 'utf8' });
  expect([compiled.status, compiled.stdout]).toEqual([0, '']);
  expect(await node(['main.js'], { cwd: folder })).toEqual({ status: 0, stdout: output, stderr: '' });
});

test('the docs name every refusal and every message', () => {
  const page = readFileSync('docs/errors.md', 'utf8');
  expect([...REFUSAL_CODES, ...Object.values(MESSAGES)].filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});

test('the compose file keeps every port on loopback and every volume declared, and the image copies what exists', () => {
  const { services, volumes } = parse(readFileSync('docker-compose.yml', 'utf8'));
  const dockerfile = readFileSync('Dockerfile', 'utf8');
  const all = Object.values(services);
  expect(all.flatMap(({ ports }) => ports).map((port) => port.split(':')[0])).toEqual(Array(3).fill('127.0.0.1'));
  expect(all.flatMap((service) => service.volumes.map((volume) => volume.split(':')[0]))).toEqual(Object.keys(volumes));
  expect(all.map(({ healthcheck }) => Boolean(healthcheck ?? /^HEALTHCHECK/m.exec(dockerfile)))).toEqual([
    true,
    true,
    true,
  ]);
  const hosts = Object.values(services.payledger.environment).map((url) => new URL(url).hostname);
  expect(hosts).toEqual(Object.keys(services.payledger.depends_on));
  expect([...dockerfile.matchAll(/ \/app\/(\S+)/g)].map(([, path]) => existsSync(path))).toEqual(Array(5).fill(true));
});
