import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  emptyFolder,
  freshLedger,
  HOURLY,
  ID,
  messagesOf,
  OTHER,
  placesOf,
  refusalOf,
  takenOn,
} from '../../support/ledger.js';

const card = (ledger, content, options = {}) => ledger.run({ card: { content }, ...options });

test('monthly maintenance takes those who have separated out of the 403(b) and 457(b)', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { separation_date: '2026-01-31' } });
  await ledger.hire({ id: OTHER, employee: { separation_date: '2026-02-01' } });
  for (const id of [ID, OTHER])
    await ledger.load('deductions', `employee_id,gtn,amount\n${id},228,5\n${id},397,5\n${id},371,5`);
  await ledger.maintainMonth({ month: '2026-02' });
  expect((await ledger.showEmployee()).rows.map(({ deductions }) => deductions.map(({ gtn }) => gtn))).toEqual([
    ['371'],
    ['228', '371', '397'],
  ]);
  expect((await ledger.maintainMonth({ month: '2026-02' })).status).toBe('unchanged');
});

test("at year end an employee's own limit lapses, unless it was set in the new year", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-01' });
  await ledger.add('deductions', { gtn: '396', amount: '900', limit: '100' }, { enteredAt: '2025-06-01' });
  await ledger.add('deductions', { gtn: '228', amount: '900', limit: '200' }, { enteredAt: '2026-01-02' });
  expect(messagesOf((await ledger.pay('MO', '2026-01-31', { dryRun: true })).warnings)).toContain('L4003');
  await ledger.maintainYear({ year: '2026', enteredAt: '2026-01-03' });
  expect(
    (await ledger.record({ asOf: '2026-01-03' })).deferralLimits.map(({ limit, changeDate }) => [limit, changeDate]),
  ).toEqual([
    ['200.00', '2026-01-02'],
    ['24500.00', '2026-01-01'],
  ]);
  await ledger.pay('MO', '2026-01-31');
  expect([takenOn((await ledger.pars())[0]), (await ledger.maintainYear({ year: '2026' })).status]).toEqual([
    ['228 200.00', '396 900.00'],
    'unchanged',
  ]);
});

describe('PPP561', () => {
  /** 50.00 went to suspense on January 14, and again on January 28. */
  async function inSuspense() {
    const ledger = await freshLedger();
    await ledger.hire({ ...HOURLY, enteredAt: '2026-01-01' });
    await ledger.add('deductions', { gtn: '371', amount: '100' }, { enteredAt: '2026-01-01' });
    const time = [
      ['2026-01-03', '1'],
      ['2026-01-17', '1'],
      ['2026-01-31', '20'],
    ].map(([period_end, hours]) => ({ code: 'TX', period_end, hours }));
    await ledger.add('time', time, { enteredAt: '2026-01-01' });
    for (const end of ['2026-01-03', '2026-01-17']) await ledger.pay('BW', end, { enteredAt: end });
    return ledger;
  }

  test.each([
    ['PPP561-SPEC018561', ['DS transaction', 'DS transaction'], '371 150.00'],
    ['PPP561-SPEC017561', ['written off', 'DS transaction'], '371 100.00'],
    ['PPP561-SPEC017000', ['written off', 'kept'], '371 100.00'],
  ])('%s on February 1: %j, and nothing is collected twice', async (content, outcomes, taken) => {
    const ledger = await inSuspense();
    const run = () => card(ledger, content, { enteredAt: '2026-02-01' });
    expect((await run()).result.lines.map(({ outcome }) => outcome)).toEqual(outcomes);
    expect((await run()).status).toBe('unchanged');
    await ledger.pay('BW', '2026-01-31');
    expect([takenOn((await ledger.pars())[2]), (await ledger.balances()).suspense]).toEqual([[taken], []]);
  });

  test('the flags do what the card does', async () => {
    const ledger = await inSuspense();
    const options = { enteredAt: '2026-02-01', dryRun: true };
    expect({
      program: 'PPP561',
      ...(await ledger.ageSuspense({ days: '17', batch: '561', ...options })).result,
    }).toEqual((await card(ledger, 'PPP561-SPEC017561', options)).result);
  });
});

test('PPP465 changes PAR inquiry alone: the log, the balances and an earlier as-of keep everything', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2026-01-01' });
  for (const end of ['01-31', '02-28', '03-31', '04-30'])
    await ledger.pay('MO', `2026-${end}`, { enteredAt: `2026-${end}` });
  const untouched = async () => [
    await ledger.balances(),
    await ledger.pars({ asOf: '2026-05-01' }),
    (await ledger.explain({ employeeId: ID, par: 1 })).rows,
  ];
  const before = await untouched();
  const after = async (fields) => {
    const run = () => card(ledger, `PPP465-SPEC${fields}`, { enteredAt: '2026-05-15' });
    await run();
    expect([(await run()).status, await untouched()]).toEqual(['unchanged', before]);
    return (await ledger.pars()).map(({ controlNumber }) => controlNumber).join('');
  };
  expect(await after('D02282026BW')).toBe('1234');
  expect(await after('D02282026MO')).toBe('134');
  expect(await after('D03012026  04302026')).toBe('1');
  expect(await after('B01312026MO')).toBe('4');
  expect(await after('I')).toBe('4');
  expect(await after('I01312026  04302026')).toBe('1234');
  expect(await after(`${' '.repeat(19)}02`)).toBe('34');
  expect((await ledger.pay('MO', '2026-01-31')).alreadyPaid).toBe(1);
  await ledger.parInquiry({ periodEnd: '2026-01-31', cycle: 'MO' });
  expect([(await ledger.pars()).length, (await ledger.verify()).ok]).toEqual([3, true]);
});

test.each([
  ['', ['64102 1-11 (program id)']],
  ['PPP641-SPEC', ['64103 13-27 (batch numbers)']],
  [
    'PPP641-SPEC 1X1 12  000 ABC',
    [
      '64104 13-15 (MO batch number)',
      '64105 17-19 (BW batch number)',
      '64106 21-23 (MA batch number)',
      '64107 25-27 (SM batch number)',
    ],
  ],
  ['PPP641-SPEC1101', ['12']],
  [
    'PPP946-SPECNOSUCH      X   501',
    ['12-19 (process id)', '24 (action code)', '25-27 (batch no)', '94618 28-30 (comp limit)', '31-36 (pay end date)'],
  ],
  ['PPP946-SPECALL         T123010133126404918', ['31-36 (pay end date)', '37-65 (default FAU)']],
  ['PPP561-SPEC9 0', ['12-14 (age retained)', '15-17 (DS batch header number)']],
  ['PPP465-SPECX', ['12 (mode indicator)']],
  ['PPP465-SPECD', ['13-20 (pay cycle end date)', '21-22 (pay cycle)']],
  [
    'PPP465-SPECD04302026ZZ0131202613',
    ['21-22 (pay cycle)', '31-32 (number of months to retain)', '23-30 (ending pay cycle end date)'],
  ],
  [
    'A01109 13000000X\nA02????3961TAX DEF 457\nA38 nonsense',
    ['8-16 (value)', '2-3 (table)', '4-72 (element, value, length and translation)'],
  ],
])('the card %j is refused by column and field', async (content, places) => {
  const { code, faults } = await refusalOf(card(await freshLedger(), content));
  expect([code, faults.map(({ message, column }) => [message, column].join(' ').trim())]).toEqual(['bad-card', places]);
});

test('control-table cards load as they are printed', async () => {
  const ledger = await freshLedger();
  const deck = [
    'A01109 130000000457-B MAC UNDER50',
    'A01110 160000000457-B MAC 50PLUS',
    'A01112 025000000457-B TOLERANCE',
    'A38  CTLGTNLBL  39924Tax Defer-457 %',
    'D38  CTLGTNLBL  39824',
  ].join('\n');
  const run = () => card(ledger, deck, { enteredAt: '2004-09-02' });
  expect([(await run()).result.changed, (await run()).status]).toEqual([5, 'unchanged']);
  const rows = async (name) => (await ledger.showTable({ name })).rows.map((row) => Object.values(row).join('|'));
  expect((await rows('parameters')).slice(0, 3)).toEqual([
    '109|2004|13000|457-B MAC UNDER50',
    '110|2004|16000|457-B MAC 50PLUS',
    '112||2500|457-B TOLERANCE',
  ]);
  expect((await rows('code-translations')).slice(-2)).toEqual([
    'GTNLBL|397|24|Tax Defer-457 %',
    'GTNLBL|399|24|Tax Defer-457 %',
  ]);
  expect(placesOf(await refusalOf(card(ledger, '\nC01263 000020000')))).toEqual(['2 value 2']);
});

test('a card that has no use for a file neither reads it nor writes over it', async () => {
  const ledger = await freshLedger();
  const deck = 'A01112 025000000457-B TOLERANCE';
  expect((await refusalOf(card(ledger, deck, { input: [{ employee_id: '900000001' }] }))).code).toBe('usage');
  const out = join(emptyFolder(), 'kept.tsv');
  writeFileSync(out, 'kept');
  const { result } = await card(ledger, deck, { out });
  expect([result.changed, result.warnings.map(({ remedy }) => remedy), readFileSync(out, 'utf8')]).toEqual([
    1,
    ['leave out --out'],
    'kept',
  ]);
});
