import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { changesOf } from '../../support/feeds.js';
import { emptyFolder, freshLedger, ID, inDatabase, OTHER, refusalOf } from '../../support/ledger.js';
import { asCaller } from '../../support/office.js';
import { hireMany, served, tokenFor } from '../../support/service.js';

const RULES = 'rule,threshold\nbank-change,\nhire,\nraise,5\ntime,\nbank-file,\nundo,';
const ACCOUNT = { routing: '121000358', account: '770011223344', prenote: 'N' };
const RAISE = { distribution: '11', rate: '6000' };

async function office() {
  const campus = await freshLedger();
  await campus.hire();
  await campus.hire({ id: OTHER, employee: { home_dept: '100200', pay_schedule: 'SM' } });
  await campus.load('originator', 'company_name,company_id,bank_name,routing\nSample,1234567890,Bank,121000358');
  await campus.load('approvals', RULES);
  const as = (name, more) => asCaller(campus.folder, name, more);
  return { campus, as, maker: as('maker'), checker: as('checker') };
}

const rateOf = async (ledger) => (await ledger.record()).distributions[0].rate;
const codeOf = async (attempt) => (await refusalOf(attempt)).code;

test('over HTTP: 202, sealed, no effect, not by oneself, and then with both names', async () => {
  const { campus } = await office();
  const tokens = [
    await tokenFor(campus, 'operator', { name: 'maker' }),
    await tokenFor(campus, 'operator', { name: 'checker' }),
    await tokenFor(campus, 'operator', { name: 'payee', employee: ID }),
    await tokenFor(campus, 'auditor'),
  ];
  const [maker, checker, payee, auditor] = tokens.map((await served(campus.folder)).as);
  const send = () =>
    maker.call('/v1/imports/bank?reason=form', {
      method: 'POST',
      headers: { 'idempotency-key': 'k' },
      body: `employee_id,routing,account\n${ID},121000358,770011223344`,
    });
  const [first, retry] = [await send(), await send()];
  const { proposal } = first.body;
  expect([first.status, first.headers.get('ledger-status'), retry.status]).toEqual([202, 'proposed', 202]);
  expect(retry.body).toEqual(first.body);
  expect((await campus.record()).bankAccount).toBe(null);
  expect(inDatabase(campus.folder, (db) => db.serialize().includes('3344'.padStart(8, '1122')))).toBe(false);
  const [shown] = (await auditor.call('/v1/queries/show-proposals')).body;
  expect(shown).toMatchObject({ proposal, status: 'pending', proposedBy: 'maker', reason: 'form', employeeId: ID });
  expect(shown.changes.find(({ field }) => field === 'bankAccount.account').after).toBe('****3344');

  const statuses = [];
  for (const who of [maker, payee, auditor, checker, checker]) {
    const { status, headers } = await who.post('approve', { proposal });
    statuses.push(`${status} ${headers.get('ledger-status')}`);
  }
  expect(statuses).toEqual(['403 null', '403 null', '403 null', '200 recorded', '200 unchanged']);
  expect((await campus.entries()).at(-1)).toMatchObject({
    type: 'BankAccountSet',
    actor: 'maker',
    approvedBy: 'checker',
    reason: 'form',
    proposal,
  });
  const late = await send();
  expect([late.status, late.headers.get('ledger-status'), late.body.changed]).toEqual([200, 'repeated', 1]);
  expect((await campus.verify()).ok).toBe(true);
});

test('an approval is refused once the effect differs, and not for changes elsewhere', async () => {
  const { campus, maker, checker } = await office();
  const { proposal } = await maker.add('distributions', RAISE);
  await campus.add('distributions', { distribution: '11', rate: '5100' });
  const stale = await refusalOf(checker.approve({ proposal }));
  expect([stale.code, ...stale.faults.map(({ cause }) => cause)]).toEqual([
    'proposal-stale',
    'shown: distributions.11.rate from 5000.00 to 6000.00',
    'now: distributions.11.rate from 5100.00 to 6000.00',
  ]);
  await campus.add('distributions', { distribution: '11', rate: '5000' });
  await campus.add('employees', { name: 'SAMPLE,LEE' });
  await checker.approve({ proposal, dryRun: true });
  expect(await rateOf(campus)).toBe('5000.00');
  const [once, again] = [await checker.approve({ proposal, key: 'a' }), await checker.approve({ proposal, key: 'a' })];
  expect([await rateOf(campus), again.status, again.result]).toEqual(['6000.00', 'repeated', once.result]);
});

test('an account that changed meanwhile is noticed, though it ends in the same digits', async () => {
  const { campus, maker, checker } = await office();
  await campus.add('bank', { ...ACCOUNT, account: '11110000' });
  const { proposal } = await maker.add('bank', { account: '22220000' });
  await campus.add('bank', { account: '33330000' });
  expect(await codeOf(checker.approve({ proposal }))).toBe('proposal-stale');
});

test('a compute warns of what would have changed it, and retro pays a raise approved late', async () => {
  const { campus, maker, checker } = await office();
  const { proposal: raise } = await maker.add('distributions', RAISE);
  const flat = { code: 'FT', dos: 'BYN', amount: '10' };
  const { proposal: time } = await maker.add('time', { ...flat, period_end: '2026-01-31' });
  await maker.add('time', { ...flat, period_end: '2026-03-31' });
  await maker.add('distributions', { ...RAISE, rate: '7000', effective: '2026-07-01' });
  await maker.add('distributions', { ...RAISE, employee_id: OTHER });
  const { warnings, totals } = await maker.pay('MO', '2026-01-31');
  const named = warnings.flatMap(({ cause }) => /^proposal (\d+)/.exec(cause)?.[1] ?? []).map(Number);
  expect([named, totals.gross]).toEqual([[raise, time], '5000.00']);
  for (const proposal of [raise, time]) await checker.approve({ proposal });
  await maker.retro();
  // February at 6,000, January's missing 1,000, and the 10.
  expect((await maker.pay('MO', '2026-02-28')).totals.gross).toBe('7010.00');
  expect((await campus.reconcile({ month: '2026-03' })).rows[0].ok).toBe(true);
});

test('a bank file is issued only on approval, and not if it would pay another account than it showed', async () => {
  const { campus, maker, checker } = await office();
  await campus.add('bank', ACCOUNT);
  const { checkDate } = await campus.pay('MO', '2026-01-31');
  const service = await served(campus.folder);
  const ask = service.as(await tokenFor(campus, 'operator', { name: 'issuer' })).post;
  const { proposal: diverted } = (await ask('export', { name: 'nacha', checkDate })).body;
  await campus.add('bank', { account: '990011223344', prenote: 'N' });
  expect(await codeOf(checker.approve({ proposal: diverted }))).toBe('proposal-stale');
  expect((await ask('export', { name: 'nacha', checkDate, knownAt: diverted })).status).toBe(202);
  const { proposal } = (await ask('export', { name: 'nacha', checkDate })).body;
  expect((await maker.listFiles()).rows).toEqual([]);
  const { id } = (await checker.approve({ proposal })).result;
  const out = `${emptyFolder()}/bank.ach`;
  await campus.export({ id, out });
  expect(readFileSync(out, 'latin1')).toContain('990011223344');
  expect((await campus.showPayments({ employeeId: ID })).rows.map(({ status }) => status)).toEqual(['issued']);
});

test('rejected and withdrawn proposals stay closed, and the feed tells of each step', async () => {
  const { campus, maker, checker } = await office();
  const { proposal: one } = await maker.add('distributions', RAISE, { key: 'one' });
  const { proposal: two } = await maker.add('bank', ACCOUNT);
  expect((await maker.add('bank', ACCOUNT)).proposal).toBe(two);
  const before = await campus.head();
  expect([
    await codeOf(checker.reject({ proposal: one })),
    await codeOf(checker.withdrawProposal({ proposal: two })),
  ]).toEqual(['bad-value', 'forbidden']);
  await checker.reject({ proposal: one, reason: 'no' });
  await maker.withdrawProposal({ proposal: two });
  expect((await checker.reject({ proposal: one, reason: 'no' })).status).toBe('unchanged');
  expect([
    await codeOf(checker.approve({ proposal: one })),
    await codeOf(checker.approve({ proposal: two })),
    await codeOf(maker.add('distributions', RAISE, { key: 'one' })),
    await codeOf(checker.approve({ proposal: 3 })),
    await codeOf(campus.undo({ position: await campus.head(), reason: 'x' })),
  ]).toEqual(['proposal-closed', 'proposal-closed', 'proposal-closed', 'not-found', 'cannot-be-undone']);
  const statuses = async (options) => (await campus.showProposals(options)).rows.map(({ status }) => status);
  expect([await statuses(), await statuses({ all: true }), await statuses({ knownAt: before })]).toEqual([
    [],
    ['rejected', 'withdrawn'],
    ['pending', 'pending'],
  ]);
  const fed = await changesOf('proposals', { ledger: campus.folder });
  expect(fed.map(({ key, row, actor }) => [key.proposal, row.status, actor])).toEqual([
    [one, 'pending', 'maker'],
    [two, 'pending', 'maker'],
    [one, 'rejected', 'checker'],
    [two, 'withdrawn', 'maker'],
  ]);
});

test('an approved batch is withdrawn by its number, and an approved change is undone with approval', async () => {
  const { campus, maker, checker } = await office();
  const time = await maker.add('time', { code: 'FT', dos: 'BYN', amount: '10', period_end: '2026-01-31' });
  const { batch } = (await checker.approve({ proposal: time.proposal })).result;
  expect((await maker.withdraw({ batch })).result.withdrawn).toHaveLength(1);
  const { position } = await checker.approve({ proposal: (await maker.add('distributions', RAISE)).proposal });
  const { proposal } = (await checker.undo({ position, reason: 'wrong person' })).result;
  expect(await rateOf(campus)).toBe('6000.00');
  await maker.approve({ proposal });
  expect(await rateOf(campus)).toBe('5000.00');
});

test('a second token of the same employee, and a revoked proposer, approve nothing', async () => {
  const { campus, as, checker } = await office();
  await campus.createToken({ name: 'first', role: 'operator', employee: OTHER });
  const { proposal } = await as('first', { employeeId: OTHER }).add('distributions', RAISE);
  expect(await codeOf(as('second', { employeeId: OTHER }).approve({ proposal }))).toBe('forbidden');
  await campus.revokeToken({ name: 'first' });
  expect(await codeOf(checker.approve({ proposal }))).toBe('proposal-stale');
});

test('a department sees and approves only its own, and its proposal is held to its people when approved', async () => {
  const { campus, as, maker, checker } = await office();
  const [clerk, head] = ['clerk', 'head'].map((name) => as(name, { departments: ['100100'] }));
  const { proposal: outside } = await maker.add('distributions', { ...RAISE, employee_id: OTHER });
  const row = {
    employee_id: '900000003',
    name: 'SAMPLE,Zoë',
    home_dept: '100100',
    pay_schedule: 'MO',
    hire_date: '2026-01-01',
  };
  const { proposal: hire } = await clerk.load('employees', [row]);
  const { proposal: raise } = await clerk.add('distributions', RAISE);
  expect((await head.showProposals()).rows.map(({ proposal }) => proposal)).toEqual([hire, raise]);
  expect([
    await codeOf(head.approve({ proposal: outside })),
    await codeOf(head.reject({ proposal: outside, reason: 'x' })),
  ]).toEqual(['not-found', 'not-found']);
  await head.approve({ proposal: hire });
  expect((await campus.record({ employeeId: '900000003' })).name).toBe('SAMPLE,Zoë');
  await campus.add('employees', { home_dept: '100200' });
  expect(await codeOf(checker.approve({ proposal: raise }))).toBe('bad-rows');
  expect((await head.showProposals()).rows).toEqual([]);
});

test('a large request is kept in events that a cluster can hold, and is carried out whole', async () => {
  const campus = await freshLedger();
  const ids = await hireMany(campus, 450);
  await campus.load('approvals', RULES);
  const rows = ids.map((employee_id) => ({ employee_id, ...RAISE }));
  const { proposal, changes } = await asCaller(campus.folder, 'maker').load('distributions', rows);
  const [[listed], [whole]] = [(await campus.showProposals()).rows, (await campus.showProposals({ proposal })).rows];
  expect([changes.length, listed.changes.length, listed.changeCount, whole.changes.length]).toEqual([
    450, 100, 450, 450,
  ]);
  expect(
    JSON.parse(
      inDatabase(campus.folder, (db) =>
        db.prepare('SELECT payload FROM events WHERE position = ?').pluck().get(proposal),
      ),
    ).changes,
  ).toEqual([]);
  await campus.approve({ proposal });
  expect((await campus.pay('MO', '2026-01-31')).totals.gross).toBe('2700000.00');
});
