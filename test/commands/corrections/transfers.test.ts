import { expect, test } from 'vitest';
import { csv, FAU, freshLedger, ID, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

const TO = '3-427701--63000--2';
const month = '2026-04';

/** March's pay, on a check of April 1. Its lines are page 1, in the order given. */
async function paid(time, person = {}) {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { time_code: 'Z' }, enteredAt: '2026-01-01', ...person });
  await ledger.add(
    'time',
    time.map((row) => ({ code: 'LX', period_end: '2004-02-29', ...row })),
    { enteredAt: '2026-03-01' },
  );
  await ledger.pay('MO', '2026-03-31', { enteredAt: '2026-03-31' });
  const move = async (input) =>
    (await ledger.transfer({ month, page: 1, line: 1, to: TO, enteredAt: '2026-05-04', ...input })).result.pars;
  return { ledger, move };
}

const legs = (pars) =>
  pars
    .flatMap(({ earnings }) => earnings)
    .map((line) =>
      [
        line.code,
        line.fau === TO ? 'to' : 'from',
        line.gross,
        line.derivedPercent,
        line.schedule,
        line.rateAdjustment ? 'A' : '-',
      ].join(' '),
    );

test('half of 130.00 at 10% moves -0.0500 and +0.0500', async () => {
  const { move } = await paid([{ percent: '0.1', rate: '1300' }]);
  expect(legs(await move({ amount: '65' }))).toEqual(['E1 from -65.00 -0.0500 MO -', 'E3 to 65.00 0.0500 MO -']);
});

test('a mass transfer moves 60 of 160 hours as 0.3750, and a rate adjustment with its indicator and no time', async () => {
  const { move } = await paid([
    { hours: '60', rate: '28' },
    { dos: 'CTA', hours: '8' },
    { code: 'RA', percent: '1', rate: '200' },
  ]);
  expect(legs(await move({ throughLine: 3 }))).toEqual([
    'E1 from -1680.00 -0.3750 MO -',
    'E3 to 1680.00 0.3750 MO -',
    'E1 from -200.00 0.0000 MO A',
    'E3 to 200.00 0.0000 MO A',
  ]);
});

test('a credit is moved as a credit', async () => {
  const { move } = await paid([
    { hours: '60', rate: '28' },
    { code: 'RA', percent: '1', rate: '-266' },
  ]);
  expect(legs(await move({ line: 2 }))).toEqual(['E1 from 266.00 0.0000 MO A', 'E3 to -266.00 0.0000 MO A']);
});

test('a cancellation of 40 hours is -0.2500, and leaves nothing to transfer', async () => {
  const { ledger, move } = await paid([{ dos: 'HST', hours: '40', rate: '10' }]);
  const [{ earnings }] = (await ledger.cancel({ employeeId: ID, par: 1, enteredAt: '2026-04-02' })).result.pars;
  expect(earnings[0].derivedPercent).toBe('-0.2500');
  expect((await refusalOf(move({}))).code).toBe('not-enough-left');
});

test("parts sum to the whole, no more than is left can move, and nobody's pay changes", async () => {
  const { ledger, move } = await paid([{ hours: '10', rate: '10' }], { employee: { fica: 'E', retirement: 'W' } });
  const before = await ledger.balances();
  const parts = [];
  for (const amount of ['33.33', '33.34']) parts.push(...(await move({ amount })));
  expect(await move({ amount: '33.33' })).toEqual([]);
  expect((await refusalOf(move({ amount: '33.35' }))).faults[0].cause).toBe(
    'line 1 has 33.33 left, and 33.35 is asked for',
  );
  parts.push(...(await move({})));
  // Benefits: 14% + 6.2% + 1.45% of 100.00.
  expect(
    parts.map(({ earnings: [, moved], net, grosses }) => [
      moved.gross,
      moved.benefits,
      moved.hours,
      net,
      grosses.total,
    ]),
  ).toEqual([
    ['33.33', '7.22', '3.33', '0.00', '0.00'],
    ['33.34', '7.22', '3.33', '0.00', '0.00'],
    ['33.33', '7.21', '3.34', '0.00', '0.00'],
  ]);
  expect((await ledger.showFauTotals({ month: '2026-05' })).rows).toEqual([
    { fau: FAU, lines: 3, gross: '-100.00', benefits: '-21.65' },
    { fau: TO, lines: 3, gross: '100.00', benefits: '21.65' },
  ]);
  expect(await ledger.balances()).toEqual(before);
  expect((await ledger.explain({ employeeId: ID, par: 2 })).rows[0].inputs[0]).toMatchObject({
    value: '100.00',
    setBy: [{ type: 'EmployeePaid' }],
  });
  const back = await move({ month: '2026-05', page: 2, to: FAU });
  expect(legs(back)).toEqual(['E1 to -33.33 -0.0208 MO -', 'E3 from 33.33 0.0208 MO -']);
});

test('benefits follow their base, and later pay changes no key', async () => {
  const { ledger } = await paid(
    [
      { hours: '10', rate: '10' },
      { dos: 'BYN', amount: '300', fau: TO },
    ],
    { employee: { fica: 'M', retirement: 'W' } },
  );
  const keyed = async (options = {}) =>
    (await ledger.showExpenses({ month, ...options })).rows.map(
      (row) => `${row.page}/${row.line} ${row.employeeId} ${row.gross} ${row.benefits}`,
    );
  const first = [`1/1 ${ID} 100.00 15.45`, `2/1 ${ID} 300.00 4.35`];
  expect(await keyed()).toEqual(first);
  await ledger.hire({
    id: '5',
    employee: { pay_schedule: 'MA' },
    distributions: [{ fau: TO }],
    enteredAt: '2026-01-01',
  });
  await ledger.pay('MA', '2026-03-31', { enteredAt: '2026-03-30' });
  expect(await keyed()).toEqual([...first, '2/2 000000005 5000.00 0.00']);
  expect(await keyed({ asOf: '2026-03-30' })).toEqual(['2/2 000000005 5000.00 0.00']);
});

test('the long form moves a charge from before the ledger, or one in it, and never more than is left', async () => {
  const { ledger } = await paid([{ hours: '60', rate: '28' }]);
  const HEAD = 'code,amount,employee_id,fau,dos,title,period_end,schedule,rate_adjustment,percent';
  const form = (...rows) => ledger.transferLongForm({ file: csv([HEAD, ...rows].join('\n')) });
  const old = [`E1,266,${ID},${FAU},REG,4722,1999-09-30,M,A,1`, 'E2,50'];
  const { pars } = (await form(...old, `E3,200,,${TO}`)).result;
  expect([legs(pars), pars[0].earnings[1].benefits]).toEqual([
    ['E1 from -200.00 0.0000 MO A', 'E3 to 200.00 0.0000 MO A'],
    '37.59',
  ]);
  expect((await form(...old, `E3,200,,${TO}`)).status).toBe('unchanged');
  expect(placesOf(await refusalOf(form(`E1,n/a,${ID}`, `E3,200,,${TO}`)))).toEqual(['2 amount n/a']);
  const inLedger = `E1,9999,${ID},${FAU},REG,4722,2004-02-29`;
  const tooMuch = form(...old, `E3,67,,${TO}`, inLedger, `E3,1681,,${TO}`, `E1,1,${OTHER}`, inLedger);
  expect(placesOf(await refusalOf(tooMuch))).toEqual([
    '4 amount 67.00',
    '6 amount 1681.00',
    `7 employee_id ${OTHER}`,
    '8 fau',
  ]);
  expect(legs((await form(inLedger, `E3,840,,${TO}`)).result.pars)).toEqual([
    'E1 from -840.00 -0.1875 MO -',
    'E3 to 840.00 0.1875 MO -',
  ]);
});
