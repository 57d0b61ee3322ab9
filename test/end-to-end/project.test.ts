import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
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

test.each([
  [
    'an import against the direction, and impure code',
    {
      'domain/values/a.ts': "import type { B } from '../rules/b.js';\nexport const now = Date.now();",
      'domain/rules/b.ts': "import { readFileSync } from 'node:fs';",
      'domain/stray.ts': '',
    },
    [
      'domain/rules/b.ts imports node:fs, which only an adapter may',
      'domain/stray.ts is in none of domain/values, domain/records, domain/rules, domain/forms',
      'domain/values/a.ts imports domain/rules/b.ts, against the direction',
      'domain/values/a.ts uses Date.now, which only an adapter may',
    ],
  ],
  [
    'a circle of files',
    { 'commands/b.ts': "export * from './c.js';", 'commands/c.ts': "await import('./b.js');" },
    ['circle of files: commands/b.ts -> commands/c.ts -> commands/b.ts'],
  ],
  [
    'a circle of folders in which no file comes back to itself',
    {
      'commands/pay/a.ts': "import '../retro/deep/b.js';",
      'commands/pay/d.ts': '',
      'commands/retro/c.ts': "import type { D } from '../pay/d.js';",
      'commands/retro/deep/b.ts': '',
    },
    ['circle of folders: commands/pay -> commands/retro -> commands/pay'],
  ],
  [
    'a circle between a folder and one inside it',
    {
      'adapters/web/a.tsx': "import './pages/b.js';",
      'adapters/web/c.ts': '',
      'adapters/web/pages/b.tsx': "import '../c.js';",
    },
    ['circle of folders: adapters/web/* -> adapters/web/pages -> adapters/web/*'],
  ],
  [
    'a projection that reaches a rule or a form, and a command that reaches a query',
    {
      'projections/a.ts': "import '../domain/rules/b.js';\nimport type { C } from '../domain/forms/c.js';",
      'commands/pay/d.ts': "import '../queries/e.js';",
    },
    [
      'projections/a.ts imports domain/rules/b.ts, and a replay runs no payroll rule',
      'projections/a.ts imports domain/forms/c.ts, and a replay runs no payroll rule',
      'commands/pay/d.ts imports commands/queries/e.ts, and what records must not depend on what reads',
    ],
  ],
])('the import check fails on %s', async (_, files, problems) => {
  const { status, stderr } = await node(['.ci/check-imports.mjs', folderWith(files)]);
  expect([status, stderr.trim().split('\n')]).toEqual([1, problems]);
});

test('packing a fresh clone first installs what the build needs', () => {
  const project = { name: 'clone', version: '1.0.0', devDependencies: { tool: 'file:tool' } };
  const clone = folderWith({
    'package.json': JSON.stringify({ ...project, scripts: { prepare: 'node .ci/prepare.mjs' } }),
    'tool/package.json': '{"name":"tool","version":"1.0.0"}',
    '.ci/prepare.mjs': readFileSync('.ci/prepare.mjs'),
    ...Object.fromEntries(['domain', 'projections', 'commands', 'adapters'].map((layer) => [`${layer}/a.ts`, ''])),
    // Written last, so that there is nothing to build.
    'dist/adapters/cli/main.js': '',
  });
  const npm = (...args) => execFileSync('npm', [...args, '--offline', '--silent'], { cwd: clone, stdio: 'pipe' });
  npm('install', '--package-lock-only', '--ignore-scripts');
  expect(existsSync(join(clone, 'node_modules', 'tool'))).toBe(false);
  npm('pack');
  expect(existsSync(join(clone, 'node_modules', 'tool'))).toBe(true);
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
