import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildProgram } from '../../../adapters/cli/program.js';
import { COMMANDS } from '../../../commands/catalog.js';
import { BIN, cliOn, fileWith, node } from '../../support/cli.js';
import { emptyFolder, freshLedger, ID, inDatabase } from '../../support/ledger.js';

async function withOneEmployee() {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-10' });
  return { ledger, ...cliOn(ledger.folder) };
}

test('bad input exits 1 with row, column, value and remedy, and no stack trace', async () => {
  const { ledger, run } = await withOneEmployee();
  const head = await ledger.head();
  const file = fileWith(`employee_id,home_dept,hire_date\n${ID},100200,2020-02-30\n`);
  const { status, stdout, stderr } = await run('import', 'employees', file);
  expect([status, stdout, await ledger.head()]).toEqual([1, '', head]);
  expect(stderr.split('\n').slice(1)).toEqual([
    '  row 2, column hire_date, value "2020-02-30": not a date that exists. Remedy: write it as YYYY-MM-DD.',
    '',
  ]);
});

test.each([
  [2, 'shwo', /Did you mean show/],
  [2, 'show emplyee', /Did you mean employee/],
  [2, 'verify --agianst x', /Did you mean --against/],
  [2, 'compute --cycle MO', /--period-end/],
  [2, 'compute --cycle ZZ --period-end 2026-01-31', /--cycle "ZZ"/],
  [2, 'show table gnt', /use gtn/],
  [1, 'compute --cycle MO --period-end 1/31/2026', /YYYY-MM-DD/],
  [1, 'show par --as-of 2025-11-02T01:30', /add an offset/],
  [1, `explain ${ID} --par 1`, /none numbered 1/],
])('exit %i: %s', async (expected, line, message) => {
  const { status, stdout, stderr } = await (await withOneEmployee()).run(...line.split(' '));
  expect([status, stdout, stderr]).toEqual([expected, '', expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a dry run, the run and its retry print one result, with warnings apart', async () => {
  const { ok } = await withOneEmployee();
  const compute = (...more) =>
    ok('compute', '--cycle', 'MO', '--period-end', '2026-12-31', '--key', 'december', '--json', ...more);
  const runs = [await compute('--dry-run'), await compute(), await compute()];
  expect(new Set(runs.map(({ stdout }) => stdout)).size).toBe(1);
  expect(JSON.parse(runs[0].stdout).totals.gross).toBe('5000.00');
  expect(runs.map(({ stderr }) => stderr)).toEqual(
    [/Dry run/, /Recorded 2 events/, /Already done/].map((status) => expect.stringMatching(status)),
  );
  expect(runs[1].stderr).toMatch(/^warning: .* 2027 is marked "draft"/);
});

test('a card, an insertion and a withdrawal, in words', async () => {
  const { ledger, ok, json } = await withOneEmployee();
  await ledger.add('time', { code: 'AP', period_end: '2026-01-31', hours: '1' });
  const input = fileWith(`employee_id,element,value\n${ID},home_dept,100200`);
  const review = await ok(
    'run',
    fileWith('PPP744-SPEC250301120000', 'card'),
    '--input',
    input,
    '--insert',
    '--reason',
    'late',
  );
  expect(review.stdout).toMatch(
    /entry before +DistributionSet[\s\S]*entry after +TransactionEntered[\s\S]*Today's record[\s\S]*homeDept +100100 +100200/,
  );
  expect((await ok('history', ID)).stdout).toMatch(/EmployeeChanged \(inserted\) +19 +homeDept=100200; reason: late/);
  const [{ transaction }] = await json('show', 'waiting');
  expect((await ok('withdraw', '--transaction', String(transaction))).stdout).toMatch(/^1 transaction withdrawn/);
  const known = await ok('show', 'waiting', '--known-at', String(transaction));
  expect([known.stdout, known.stderr]).toEqual([
    expect.stringMatching(/AP +MO +2026-01-31 +1\.00/),
    `Known at position ${transaction + 1}.\n`,
  ]);
  expect(await json('show', 'waiting')).toEqual([]);
});

test("every command's help ends with an example of that command", () => {
  const leavesOf = (command, name) =>
    command.commands.length > 0
      ? command.commands.flatMap((each) => leavesOf(each, `${name} ${each.name()}`))
      : [[command, name]];
  const leaves = leavesOf(buildProgram(), 'payledger');
  expect(leaves.length).toBeGreaterThan(60);
  for (const [command, name] of leaves) {
    let help = '';
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    expect(help).toMatch(new RegExp(`Example:\\n  ${name}( .*)?\\n$`));
  }
});

test('every command has an example that its own options accept', async () => {
  const { run } = await withOneEmployee();
  const missingFile = /^refused \((bad-file|not-found)\)/;
  for (const { example } of Object.values(COMMANDS)) {
    const words = example
      .match(/"[^"]*"|\S+/g)
      .map((word) => (word.endsWith('.tsv') ? join(emptyFolder(), word) : word));
    const { status, stderr } = await run(...words.filter((word) => word !== '--dry-run'), '--dry-run');
    // An example names files and people that this ledger does not have; it must get as far as finding that out.
    expect([example, status === 0 || missingFile.test(stderr)]).toEqual([example, true]);
  }
});

test('a backdated increase, its retro pay and a cancellation, in words', async () => {
  const { ledger, ok } = await withOneEmployee();
  await ledger.load('titles', 'title,unit,program,rate_lookup\n4722,SX,1,M');
  await ledger.pay('MO', '2026-01-31');
  expect((await ok('range-adjust', '--unit', 'sx', '--percent', '4.5', '--effective', '2026-01-01')).stdout).toMatch(
    /annual cost +2700\.00[\s\S]*5000\.00 +5225\.00/,
  );
  expect((await ok('retro')).stdout).toMatch(/2026-01-31 +RA +REG .* 5000\.00 +5225\.00 +225\.00/);
  expect((await ok('cancel', ID, '--par', '1')).stdout).toMatch(/PAR 2 \(cancellation of PAR 1\)[\s\S]*-5000\.00/);
});

test('verify exits 3 for a changed event and for a file that is no database', async () => {
  const { ledger, run } = await withOneEmployee();
  const [{ position }] = await ledger.entries();
  ledger.close();
  inDatabase(ledger.folder, (db) => db.exec(`UPDATE events SET payload = replace(payload, 'SAMPLE', 'SIMPLE')`));
  const changed = await run('verify', '--json');
  expect([changed.status, JSON.parse(changed.stdout).firstBadPosition, changed.stderr]).toEqual([
    3,
    position,
    expect.stringContaining(`at position ${position}:`),
  ]);
  writeFileSync(
    join(ledger.folder, 'ledger.db'),
    'not a database, only text that is long enough to be taken for the start of one',
  );
  expect([(await run('verify')).status, (await run('show', 'par')).status]).toEqual([3, 1]);
});

test('the ledger is --ledger, else PAYLEDGER_LEDGER, else ./ledger', async () => {
  const cwd = emptyFolder();
  const missing = await node([BIN, 'show', 'employee'], { cwd });
  expect([missing.status, missing.stderr]).toEqual([1, expect.stringContaining('run init')]);
  await node([BIN, 'init'], { cwd });
  await node([BIN, 'init'], { cwd, env: { PAYLEDGER_LEDGER: 'second' } });
  await node([BIN, '--ledger', 'third', 'init'], { cwd, env: { PAYLEDGER_LEDGER: 'unused' } });
  expect(['ledger', 'second', 'third', 'unused'].map((name) => existsSync(join(cwd, name, 'ledger.db')))).toEqual([
    true,
    true,
    true,
    false,
  ]);
});
