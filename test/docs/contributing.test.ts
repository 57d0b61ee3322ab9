import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { node } from '../support/cli.js';
import { emptyFolder, freshLedger, ID } from '../support/ledger.js';

/** A `ts` block is a new file. A `diff` block puts each added line after the line above it. */
function applySteps(page, copy) {
  for (const [, path, source] of page.matchAll(/```ts\n\/\/ (\S+)\n([\s\S]*?)```/g)) {
    mkdirSync(dirname(join(copy, path)), { recursive: true });
    writeFileSync(join(copy, path), source);
  }
  for (const [, path, changes] of page.matchAll(/```diff\n--- (\S+)\n([\s\S]*?)```/g)) {
    const lines = readFileSync(join(copy, path), 'utf8').split('\n');
    for (const [, above, added] of changes.matchAll(/^ (.*)\n\+(.*)/gm)) {
      expect(lines, path).toContain(above);
      lines.splice(lines.indexOf(above) + 1, 0, added);
    }
    writeFileSync(join(copy, path), lines.join('\n'));
  }
}

test("the contributing page's command, event and projection compile and work", async () => {
  const copy = emptyFolder();
  for (const name of ['domain', 'projections', 'commands', 'adapters', 'package.json', 'tsconfig.json'])
    cpSync(name, join(copy, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(copy, 'node_modules'));
  applySteps(readFileSync('docs/internals/contributing.md', 'utf8'), copy);
  expect(execFileSync(resolve('node_modules/.bin/tsc'), { cwd: copy, encoding: 'utf8' })).toBe('');

  const ledger = await freshLedger();
  await ledger.hire();
  const main = join(copy, 'dist/adapters/cli/main.js');
  const addNote = async () => (await node([main, 'add-note', ID, '--note', 'Hello', '--ledger', ledger.folder])).stderr;
  expect(await addNote()).toMatch(/Recorded 1 event/);
  expect(await addNote()).toMatch(/Nothing to record/);
});
