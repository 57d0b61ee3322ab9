import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cliOn } from '../../support/cli.js';
import { pathFor } from '../../support/files.js';
import { unpacked } from '../../support/fixtures.js';
import { FAU, freshLedger, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { alter, alterRecord, sql } from '../../support/tampering.js';

const [JAN, FEB, MAR] = ['2026-01-31', '2026-02-28', '2026-03-31'];
const subject = `employee:${ID}`;
const THEIRS = '3-404918--66666--1';

/** 6,000.00 a month and a stipend of 500.00, with 300.00 of 457(b) and 40 hours of vacation, paid for January. */
async function paidLedger() {
  const ledger = await freshLedger();
  await ledger.hire({
    employee: { fica: 'E', retirement: 'U', federal_allowances: '1', state_allowances: '1' },
    appointment: { leave_code: 'A' },
    distributions: [{ rate: '6000' }, { rate: '5000', percent: '0.1' }],
  });
  await ledger.add('deductions', { gtn: '396', amount: '300' });
  await ledger.add('balances', { balance: 'vacation', amount: '40' });
  await ledger.pay('MO', JAN, { checkDate: '2026-01-30' });
  return ledger;
}

const record = (change) => (ledger) => alterRecord(ledger, ID, change);
const element = (fields) => record(({ elements }) => Object.assign(elements, fields));
const line = (fields) => record(({ distributions: [first] }) => Object.assign(first, fields));
const cell = (projection, part, change) => (ledger) => alter(ledger, { projection, part, subject }, change);
const row = (table, part, fields) => (ledger) =>
  alter(ledger, { projection: 'tables', part, subject: `table:${table}` }, (state) => Object.assign(state, fields));
const gist = ({ input, recorded, logged }) => [input, recorded, logged];

/** A process of its own does not have the tables in memory. */
const reopened = (ledger) => freshLedger(ledger.folder);

describe('a compute from altered state', () => {
  test.each([
    ['a rate', line({ rate: '9000.00' }), ['distributions.11.rate', '9000.00', '6000.00']],
    ['a percent', line({ percent: '0.5000' }), ['distributions.11.percent', '0.5000', '1.0000']],
    ['an FAU', line({ fau: THEIRS }), ['distributions.11.fau', THEIRS, FAU]],
    [
      'an added distribution',
      record(({ distributions }) => distributions.unshift({ ...distributions[1], distribution: '10' })),
      ['distributions.10.rate', '5000.00', null],
    ],
    [
      'a removed distribution',
      record(({ distributions }) => distributions.pop()),
      ['distributions.12.rate', null, '5000.00'],
    ],
    [
      'an added deduction',
      record(({ deductions }) => deductions.unshift({ gtn: '228', amount: '25.00' })),
      ['deductions.228.monthly', '25.00', null],
    ],
    ['a removed deduction', record(({ deductions }) => deductions.pop()), ['deductions.396.monthly', null, '300.00']],
    ['allowances', element({ federalAllowances: '9' }), ['deductions.014.allowances', '9', '1']],
    [
      'a tax status',
      element({ federalStatus: 'married' }),
      ['deductions.014.bracket', expect.stringContaining('married'), expect.stringContaining('single')],
    ],
    ['a FICA code', element({ fica: 'N' }), ['fica', 'N', 'E']],
    ['a retirement code', element({ retirement: 'N' }), ['retirement', 'N', 'U']],
    ['a table row', row('fica', '2026', { oasdiBase: '100.00' }), ['oasdiBase', '100.00', '184500.00']],
    [
      'a table row that no input shows',
      row('dos', 'REG', { retirement: 'N' }),
      ['distributions.11.uncovered', 'true', null],
    ],
    [
      'a year-to-date balance',
      cell('year-to-date', '2026', ({ totals }) => Object.assign(totals, { oasdi: '184000.00' })),
      ['oasdiBefore', '184000.00', '6500.00'],
    ],
    [
      'a leave balance',
      cell('balances', '', ({ totals }) => Object.assign(totals, { vacation: '90.000000' })),
      ['leave.vacation.before', '90.000000', expect.stringMatching(/^5\d\./)],
    ],
  ])('is found after a rebuild, and since a checkpoint: %s', async (_, tamper, expected) => {
    const honest = await paidLedger();
    const since = { content: JSON.stringify(await honest.checkpoint()) };
    const decidedAt = await honest.head();
    tamper(honest);
    const ledger = await reopened(honest);
    await ledger.pay('MO', FEB);
    const { position } = (await ledger.pars()).at(-1);
    const before = [await ledger.verify(), await ledger.verify({ since })];
    await ledger.rebuild();
    const after = await ledger.verify();
    expect(after).toMatchObject({ ok: false, firstBadPosition: position, problem: { in: 'pay' }, openFindings: 1 });
    expect(after.findings).toMatchObject([{ kind: 'par', position, employeeId: ID, par: 2, decidedAt }]);
    expect(gist(after.findings[0])).toEqual(expected);
    for (const { ok, findings } of before) expect([ok, findings]).toEqual([false, after.findings]);
    // The next pay is from the log again, though that now holds the wrong one.
    await ledger.pay('MO', MAR);
    expect((await ledger.verify()).findings).toEqual(after.findings);
  });

  test('of an invented employee is found', async () => {
    const ledger = await paidLedger();
    sql(
      ledger,
      `INSERT INTO cells SELECT projection, part, 'employee:${OTHER}', folded, since, entered_at, position, state
       FROM cells WHERE projection = 'edb'`,
    );
    expect((await ledger.pay('MO', FEB)).paid).toBe(2);
    sql(ledger, `DELETE FROM cells WHERE projection = 'edb' AND subject = 'employee:${OTHER}'`);
    expect((await ledger.verify()).findings).toMatchObject([
      { employeeId: OTHER, par: 1, input: 'employee', recorded: 'on record', logged: null },
    ]);
  });

  test('that pays a period twice, or someone on hold, is found', async () => {
    const ledger = await paidLedger();
    sql(ledger, "DELETE FROM cells WHERE projection = 'pay-periods'");
    await ledger.pay('MO', JAN);
    await ledger.rebuild();
    await ledger.load('messages', 'message,severity\nL5007,hold\nL5016,hold');
    for (const rate of ['60000', '6000']) await ledger.add('distributions', { distribution: '11', rate });
    expect((await ledger.showHolds()).rows).not.toEqual([]);
    sql(ledger, "DELETE FROM cells WHERE projection = 'holds'");
    await ledger.pay('MO', FEB);
    expect((await ledger.verify()).findings.map(({ logged }) => logged)).toEqual([
      'none, since the period had been paid',
      expect.stringContaining('none, since the employee was held'),
    ]);
  });

  test.each([
    ['a compute', (ledger) => ledger.pay('MO', FEB)],
    ['a rush check', (ledger) => ledger.rushCheck({ employeeId: ID, checkDate: '2026-02-20' })],
    [
      "a period's rush check",
      (ledger) => ledger.rushCheck({ employeeId: ID, periodEnd: FEB, checkDate: '2026-02-20' }),
    ],
  ])('of waiting time that is changed or made up is found in %s', async (_, pay) => {
    const ledger = await paidLedger();
    await ledger.add('time', { code: 'AP', period_end: FEB, hours: '2', distribution: '11' });
    const [{ transaction }] = await ledger.waiting();
    cell('waiting', '', (items) => {
      items.push({ ...items[0], transaction: 7 });
      items[0].hours = '20.00';
    })(ledger);
    await pay(ledger);
    const [{ differences }] = (await ledger.verify()).findings;
    expect(differences.map(gist)).toEqual(
      expect.arrayContaining([
        ['transactions.7', 'waiting', null],
        [`transactions.${transaction}.hours`, '20.00', '2.00'],
      ]),
    );
  });

  test('of retro that an altered rate queued is found', async () => {
    const ledger = await paidLedger();
    await ledger.add('distributions', { distribution: '11', rate: '6100' });
    const putBack = line({ rate: '7000.00' })(ledger);
    expect((await ledger.retro()).result.amount).toBe('1000.00');
    await ledger.rushCheck({ employeeId: ID, checkDate: '2026-02-20' });
    putBack();
    expect((await ledger.verify()).findings).toMatchObject([{ par: 2, logged: 'none, since nothing was due' }]);
  });

  test('of a FICA refund is found', async () => {
    const ledger = await paidLedger();
    const putBack = element({ fica: 'N' })(ledger);
    // 7.65% of 6,500.00.
    expect((await ledger.adjustFica({ year: '2026' })).result.pars[0].net).toBe('497.25');
    putBack();
    expect((await ledger.verify()).findings.map(gist)).toEqual([['pay', '497.25', 'none, since nothing was due']]);
  });

  test('of a snapshot, which a reissue reads its deductions from, is found', async () => {
    const ledger = await paidLedger();
    for (let count = 0; count < 16; count++) await ledger.add('employees', { name: `SAMPLE,PAT ${count}` });
    await ledger.pay('MO', FEB);
    await ledger.cancel({ employeeId: ID, par: 2, reissue: true });
    await ledger.add('employees', { name: 'SAMPLE,LATER' });
    sql(ledger, `UPDATE snapshots SET state = replace(state, '"300.00"', '"3.00"') WHERE projection = 'edb'`);
    await ledger.pay('MO', FEB);
    expect((await ledger.rebuild()).found.cells).toMatchObject([{ projection: 'edb', snapshot: true }]);
    expect((await ledger.verify()).findings.map(gist)).toEqual([['deductions.396.monthly', '3.00', '300.00']]);
  });
});

describe('a finding', () => {
  async function overpaid() {
    const ledger = await paidLedger();
    const putBack = line({ rate: '9000.00' })(ledger);
    await ledger.pay('MO', FEB);
    putBack();
    return [ledger, (await ledger.pars()).at(-1).position];
  }

  test('fails verify and checkpoint but not backup, until an admin acknowledges it, and is then still listed', async () => {
    const [ledger, position] = await overpaid();
    const { run, ok } = cliOn(ledger.folder);
    expect(await run('verify')).toMatchObject({
      status: 3,
      stderr: expect.stringContaining(
        `at position ${position}: PAR 2 of employee ${ID} was not made from the log as it stood at position ${position - 1}: distributions.11.rate is 9000.00, where the log gives 6000.00`,
      ),
    });
    await ok('backup', pathFor());
    await ledger.cancel({ employeeId: ID, par: 2 });
    const refused = [
      () => ledger.checkpoint(),
      () => ledger.acknowledge({ position }),
      () => ledger.acknowledge({ position: position - 1, reason: 'nothing there' }),
      () => ledger.acknowledge({ position, reason: 'long ago', enteredAt: '2026-01-01' }),
    ];
    const codes = [];
    for (const attempt of refused) codes.push((await refusalOf(attempt())).code);
    expect(codes).toEqual(['not-verified', 'usage', 'not-found', 'usage']);
    const receipt = await ledger.acknowledge({ position, reason: 'case 17' });
    expect((await ledger.acknowledge({ position, reason: 'again' })).status).toBe('unchanged');
    expect((await refusalOf(ledger.undo({ position: receipt.position, reason: 'hide' }))).code).toBe(
      'cannot-be-undone',
    );
    await ledger.rebuild();
    expect(await ledger.verify()).toMatchObject({
      ok: true,
      openFindings: 0,
      acknowledgedFindings: 1,
      findings: [{ position, acknowledged: { position: receipt.position - 1, reason: 'case 17' } }],
    });
    expect((await ok('verify')).stdout).toMatch(/Acknowledged finding at position \d+: PAR 2 .*\n.*: case 17/);
  });

  test('is found without the key', async () => {
    const [{ folder }, position] = await overpaid();
    rmSync(join(folder, 'ledger.key'));
    expect((await (await freshLedger(folder)).verify()).firstBadPosition).toBe(position);
  });

  test('keeps explain from naming an entry that says otherwise', async () => {
    const [ledger] = await overpaid();
    const inputsOf = async (par) =>
      Object.fromEntries(
        (await ledger.explain({ employeeId: ID, par })).rows[0].inputs.map(({ name, value, setBy, logged }) => [
          name,
          [value, setBy.length, logged],
        ]),
      );
    expect(await inputsOf(1)).toMatchObject({ rate: ['6000.00', 1, undefined] });
    expect(await inputsOf(2)).toMatchObject({ rate: ['9000.00', 0, '6000.00'], percent: ['1.0000', 1, undefined] });
  });

  test('on everyone in a compute is acknowledged at once', async () => {
    const first = await paidLedger();
    await first.hire({ id: OTHER });
    row('fica', '2026', { oasdiBase: '100.00' })(first);
    const ledger = await reopened(first);
    const { position } = await ledger.compute({ cycle: 'MO', periodEnd: FEB });
    await ledger.rebuild();
    const { result } = await ledger.acknowledge({ position, wholeCommit: true, reason: 'one row' });
    expect([result.acknowledged.length, (await ledger.verify()).ok]).toEqual([2, true]);
  });
});

// Release 0.1.0 paid eight people at 6,000.00 a month from cells that were altered for all but the last, sent the seventh's
// deposit to the eighth's account, and then rebuilt and verified.
test('what the first release paid from altered state is found, before and after its projections are rebuilt', async () => {
  const ledger = await freshLedger(unpacked('test/commands/integrity/altered-by-0.1.0'));
  const { findings, notChecked } = await ledger.verify();
  expect(findings.map((finding) => [finding.employeeId?.at(-1), ...gist(finding)])).toEqual([
    ['1', 'distributions.11.rate', '9000.00', '6000.00'],
    ['2', 'distributions.12.rate', '6000.00', null],
    ['3', 'deductions.396.monthly', null, '300.00'],
    ['4', 'deductions.014.bracket', expect.stringContaining('married'), expect.stringContaining('single')],
    ['5', 'fica', 'N', 'E'],
    ['6', expect.stringMatching(/^transactions\.\d+\.hours$/), '20.00', '2.00'],
    [undefined, 'digest', expect.any(String), expect.any(String)],
  ]);
  expect(notChecked.join()).toContain('the arithmetic of 8 PARs from an earlier release');
  await ledger.rebuild();
  expect((await ledger.verify()).findings).toEqual(findings);
});
