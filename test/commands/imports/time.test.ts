import { expect, test } from 'vitest';
import { FAU, freshLedger, HOURLY, ID, messagesOf, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

const period_end = '2026-01-17';

test('every faulty transaction is listed, and none is recorded', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  const rows = [
    [{ code: 'TX', hours: '8' }],
    [{ code: 'TX', dos: 'FUA', hours: '8' }, 'dos FUA'],
    [{ code: 'ZZ', hours: '8' }, 'code ZZ'],
    [{ code: 'TX', dos: 'XYZ', hours: '8' }, 'dos XYZ'],
    [{ code: 'TX', hours: '-8' }, 'hours -8'],
    [{ code: 'TX', hours: '8', percent: '0.1' }, 'percent 0.1'],
    [{ code: 'TX' }, 'hours'],
    [{ code: 'TX', hours: '8.125' }, 'hours 8.125'],
    [{ code: 'TX', hours: '8', distribution: '99' }, 'distribution 99'],
    [{ code: 'TX', hours: '8', title: '1' }, 'title 1'],
    [{ code: 'TE', dos: 'VAC', hours: '8' }, 'code TE'],
    [{ code: 'AP', dos: 'BYN', hours: '8' }, 'amount'],
    [{ code: 'FT', dos: 'BYN' }, 'amount'],
    [{ code: 'RA', hours: '8' }, 'rate'],
    [{ code: 'LA', dos: 'REG', hours: '8' }, 'dos REG'],
    [{ code: 'DS', gtn: '999', amount: '5' }, 'gtn 999'],
    [{ code: 'RF', gtn: '371', amount: '5', hours: '1' }, 'hours 1'],
    [{ code: 'TX', hours: '8', employee_id: '5' }, 'employee_id 5'],
  ];
  const refusal = await refusalOf(
    ledger.add(
      'time',
      rows.map(([row]) => ({ period_end, ...row })),
    ),
  );
  expect(placesOf(refusal)).toEqual(rows.flatMap(([, place], index) => (place ? `${index + 2} ${place}` : [])));
  expect(refusal.faults[0].message).toBe('36106');
  expect(await ledger.waiting()).toEqual([]);
});

test('the messages table decides what is refused, what warns and what is silent', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const attempt = () => ledger.add('time', { code: 'TX', period_end: '2026-01-31', hours: '8' }, { dryRun: true });
  expect(messagesOf((await refusalOf(attempt())).faults)).toEqual(['L3601']);
  await ledger.load('messages', 'message,severity\nL3601,3');
  expect(messagesOf((await attempt()).warnings)).toEqual(['L3601']);
  await ledger.load('messages', 'message,severity\nL3601,0');
  expect((await attempt()).warnings).toEqual([]);
});

test('doubtful time is taken with a warning', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ distributions: [{ end: '2025-06-30' }, { begin: '2025-07-01' }] });
  const { warnings } = await ledger.add('time', [
    { code: 'TE', period_end: '2026-01-31', hours: '8' },
    { code: 'AP', period_end: '2026-01-20', hours: '8' },
    { code: 'AP', period_end: '2026-01-31', hours: '8', distribution: '11' },
  ]);
  expect(warnings.map(({ row, message }) => [row, message])).toEqual([
    [2, 'L3603'],
    [3, 'L3604'],
    [4, 'L3605'],
  ]);
});

test('with two distributions a transaction names one, or brings its own rate, title and FAU', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ ...HOURLY, distributions: [{ rate: '15' }, { rate: '20' }] });
  const row = { code: 'TX', period_end, hours: '1' };
  expect(placesOf(await refusalOf(ledger.add('time', row)))).toEqual(['2 distribution']);
  await ledger.add('time', [
    { ...row, distribution: '12' },
    { ...row, dos: 'REG', rate: '30', title: '7236', fau: FAU },
  ]);
  await ledger.pay('BW', period_end);
  expect((await ledger.pars())[0].earnings.map(({ title, gross }) => [title, gross])).toEqual([
    ['4722', '20.00'],
    ['7236', '30.00'],
  ]);
});

test('the same content is recorded once, however it is saved, unless it has a new key', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  const file = `employee_id,code,period_end,hours\n${ID},TX,${period_end},8\n${ID},TX,${period_end},8\n${ID},AP,${period_end},2`;
  const resaved = `Hours;Code;Period End;Employee ID\r\n2,00;ap;1/17/2026;${ID}\r\n8;tx;1/17/2026;${ID}\r\n8;tx;1/17/2026;${ID}`;
  const changed = [];
  for (const [content, key] of [[file], [file], [resaved], [file, 'again'], [file, 'again']])
    changed.push((await ledger.import({ kind: 'time', file: { content }, key })).status);
  expect(changed).toEqual(['recorded', 'unchanged', 'unchanged', 'recorded', 'repeated']);
  expect((await ledger.waiting()).length).toBe(6);
});

test('a transaction waits for its own cycle and period', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  await ledger.add('time', [
    { code: 'TX', period_end: '2026-01-31', hours: '1' },
    { code: 'AP', period_end, cycle: 'XX', hours: '2' },
  ]);
  const paid = [];
  for (const run of [
    ['BW', period_end],
    ['MO', '2026-01-31'],
    ['XX', '2026-01-20'],
    ['BW', '2026-02-14'],
  ])
    paid.push((await ledger.pay(...run)).totals.gross);
  expect(paid).toEqual(['0.00', '0.00', '30.00', '15.00']);
});

test('waiting transactions are withdrawn by number, batch or employee, and paid ones cannot be', async () => {
  const ledger = await freshLedger();
  for (const id of [ID, OTHER]) await ledger.hire({ ...HOURLY, id });
  const row = (employee_id, hours) => ({ employee_id, code: 'TX', period_end, hours });
  await ledger.load('time', [row(ID, '1'), row(ID, '2'), row(OTHER, '3')]);
  const { batch } = await ledger.load('time', [row(ID, '4'), row(OTHER, '5')]);
  const before = await ledger.showWaiting({ employeeId: ID });
  const [one, two] = before.rows.map(({ transaction }) => transaction);
  const withdrawn = async (input) => (await ledger.withdraw(input)).result.withdrawn.map(({ hours }) => hours);
  expect(await withdrawn({ transaction: [one] })).toEqual(['1.00']);
  expect(await withdrawn({ transaction: [one] })).toEqual([]);
  expect(await withdrawn({ batch })).toEqual(['4.00', '5.00']);
  expect(await withdrawn({ employeeId: OTHER, all: true })).toEqual(['3.00']);
  expect((await ledger.pay('BW', period_end)).totals.gross).toBe('30.00');
  const codes = [];
  for (const input of [
    { transaction: [two] },
    { transaction: [1] },
    { employeeId: OTHER, transaction: [one] },
    { batch: 1 },
    { all: true },
    {},
  ])
    codes.push((await refusalOf(ledger.withdraw(input))).code);
  expect(codes).toEqual(['already-paid', 'not-found', 'not-found', 'not-found', 'usage', 'usage']);
  expect(await ledger.showWaiting({ employeeId: ID, knownAt: before.position })).toEqual(before);
});
