import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Big from 'big.js';
import { expect, test } from 'vitest';
import { auditedLedger } from '../../support/audited.js';
import { answers, bankFile, bankingLedger } from '../../support/bank.js';
import { freshLedger, ID, OTHER } from '../../support/ledger.js';
import { served, tokenFor } from '../../support/service.js';

const rowsOf = async (answer) => (await answer).rows;

test('a pay day goes from open to issued, and an undone compute is to be run again', async () => {
  const ledger = await bankingLedger();
  const on = async (asOf) =>
    (await rowsOf(ledger.showPayDays({ asOf }))).map(
      (day) => `${day.periodEnd} ${day.stage} ${day.daysLeft} ${day.waiting} ${day.net}`,
    );
  const { position } = await ledger.compute({ cycle: 'MO', periodEnd: '2026-03-31', enteredAt: '2026-03-30' });
  await ledger.undo({ position, reason: 'Too early', enteredAt: '2026-03-31T09:00' });
  await ledger.pay('MO', '2026-03-31', { enteredAt: '2026-04-01T10:00' });
  await bankFile(ledger, '2026-04-01', '2026-04-01T12:00');
  await ledger.add(
    'time',
    { code: 'FT', period_end: '2026-04-30', dos: 'BYN', amount: '10' },
    { enteredAt: '2026-04-02' },
  );
  expect(await on('2026-03-20')).toEqual(['2026-03-31 open 12 0 null']);
  expect(await on('2026-04-01T08:00')).toEqual(['2026-03-31 to compute 0 0 null']);
  expect(await on('2026-04-01T11:00')).toEqual(['2026-03-31 to issue 0 0 5700.00', '2026-04-30 open 30 0 null']);
  expect(await on('2026-04-01T13:00')).toEqual(['2026-03-31 issued 0 0 5700.00', '2026-04-30 open 30 0 null']);
  expect(await on('2026-04-03')).toEqual(['2026-04-30 open 28 1 null']);
});

test('a returned deposit is listed until it is replaced', async () => {
  const ledger = await bankingLedger();
  await ledger.pay('MO', '2026-03-31', { enteredAt: '2026-03-31' });
  const { entries } = await bankFile(ledger, '2026-04-01');
  await ledger.bankReturns({ ...answers([entries[0], 'R02']), enteredAt: '2026-04-03' });
  const listed = async (options) =>
    (await rowsOf(ledger.showReturnedDeposits(options))).map(
      ({ par, returnCode, toReplace }) => `${par} ${returnCode} ${toReplace}`,
    );
  expect(await listed()).toEqual(['1 R02 5700.00']);
  await ledger.replace({ employeeId: ID, par: 1, enteredAt: '2026-04-06' });
  expect([await listed(), await listed({ asOf: '2026-04-04' }), await listed({ all: true })]).toEqual([
    [],
    ['1 R02 5700.00'],
    ['1 R02 0.00'],
  ]);
});

test("deposits due are Schedule B's, with a rush check and a cancellation, across the year's end", async () => {
  const ledger = await freshLedger();
  for (const id of [ID, OTHER]) await ledger.hire({ id, enteredAt: '2025-10-01' });
  await ledger.pay('MO', '2025-11-30', { checkDate: '2025-12-31', enteredAt: '2025-12-29' });
  await ledger.cancel({ employeeId: OTHER, par: 1, enteredAt: '2025-12-30' });
  await ledger.rushCheck({ employeeId: ID, periodEnd: '2025-12-31', checkDate: '2026-01-02', enteredAt: '2025-12-31' });
  const asOf = '2026-01-02';
  const due = await rowsOf(ledger.showDepositsDue({ asOf }));
  const filed = [];
  for (const quarter of ['2025-Q4', '2026-Q1'])
    filed.push(...(await rowsOf(ledger.report({ name: 'deposits', quarter, asOf }))));
  expect(due.map(({ checkDate }) => checkDate)).toEqual(['2025-12-31', '2026-01-02']);
  expect(due.map((row, at) => [row.due, Big(row.liability).minus(filed[at].liability).abs().lte('0.02')])).toEqual(
    filed.map((row) => [row.due, true]),
  );
  expect(await rowsOf(ledger.showDepositsDue({ asOf: '2026-01-20' }))).toEqual([]);
});

test('a checkpoint is remembered without moving the head, and is taken even where it cannot be', async () => {
  const [ledger, other] = [await freshLedger(), await freshLedger()];
  const last = async () => (await rowsOf(ledger.showLastCheckpoint()))[0];
  const head = await ledger.head();
  expect((await last()).state).toBe('none known');
  const { signedAt } = await ledger.checkpoint();
  expect([await last(), await ledger.head()]).toEqual([
    { state: 'held', position: head, signedAt, daysOld: 0, eventsSince: 0 },
    head,
  ]);
  const note = join(ledger.folder, 'ledger.last-checkpoint');
  writeFileSync(note, JSON.stringify({ position: head + 5, hash: 'gone', signedAt }));
  expect((await last()).state).toBe('not in the log');
  writeFileSync(note, '{');
  expect((await last()).state).toBe('none known');
  mkdirSync(join(other.folder, 'ledger.last-checkpoint'));
  expect((await other.checkpoint()).position).toBe(await other.head());
});

test("a department is told of its own people's retro and time, and of none of the campus's totals", async () => {
  const { ledger } = await auditedLedger();
  await ledger.add('distributions', { distribution: '12', rate: '5600' });
  await ledger.add('time', { code: 'FT', period_end: '2025-04-30', dos: 'BYN', amount: '10' });
  const tokens = [];
  for (const department of ['100100', '100200'])
    tokens.push(await tokenFor(ledger, 'auditor', { name: `d${department}`, department: [department] }));
  const { url } = await served(ledger.folder);
  const ask = async (token, name) =>
    (await fetch(`${url}/v1/queries/show-${name}`, { headers: { authorization: `Bearer ${token}` } })).json();
  const [own, others] = tokens;
  expect(await ask(own, 'outstanding-retro')).toEqual([
    { employeeId: ID, name: 'SAMPLE,PATRICIA', from: '2025-03-01', stage: 'to run', queued: 0 },
  ]);
  expect(await ask(others, 'outstanding-retro')).toEqual([]);
  const days = async (token) =>
    (await ask(token, 'pay-days')).map(({ waiting, paid, net, run }) => [waiting, paid ?? net ?? run]);
  expect([await days(own), await days(others)]).toEqual([
    [
      [0, null],
      [1, null],
    ],
    [
      [0, null],
      [0, null],
    ],
  ]);
  expect((await ask(own, 'deposits-due')).status).toBe(403);
});
