import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mergeParFiles } from '../../../adapters/library/index.js';
import { cliOn, fileWith } from '../../support/cli.js';
import { pathFor, paying } from '../../support/files.js';
import { csv, freshLedger, placesOf, refusalOf } from '../../support/ledger.js';
import { served, tokenFor } from '../../support/service.js';

const idOf = (number) => String(900000000 + number);
const JANUARY = { checkDate: '2026-01-30' };

/** Each earns 500, too little for income tax, and puts 100 in the 457(b). The last is hired and not paid. */
async function campus(count = 2, rate = '500') {
  const ledger = await freshLedger();
  for (let number = 1; number <= count; number++) {
    await ledger.hire(
      paying(number === 1 ? rate : '500', {
        id: idOf(number),
        employee: { home_dept: number === 2 ? '100200' : '100100' },
      }),
    );
    await ledger.load('deductions', [{ employee_id: idOf(number), gtn: '396', amount: '100' }]);
  }
  await ledger.pay('MO', '2026-01-31', JANUARY);
  await ledger.hire({ id: idOf(20) });
  const compared = async (file, options = {}) =>
    (await ledger.comparePay({ file, month: '2026-01', ...options })).rows.map(
      ({ employeeId, employees, item, ours, theirs, difference, cause }) =>
        `${employeeId?.slice(-2) ?? `x${employees}`} ${item} ${ours} ${theirs} ${difference} ${cause}`,
    );
  const parFile = async (period) => {
    const out = pathFor();
    await ledger.export({ name: 'par', out, ...period });
    return out;
  };
  return { ledger, compared, parFile };
}

const tableOf = (people) =>
  Object.entries(people).flatMap(([number, items]) =>
    Object.entries(items).map(([item, amount]) => ({
      employee_id: idOf(Number(number)),
      item,
      amount: String(amount),
    })),
  );

const SAME = { gross: 500, 396: 100, net: 400 };

test('a few figures of each person are compared, and nothing else', async () => {
  const { compared } = await campus(3);
  const file = tableOf({ 1: { gross: 500, 396: 100 }, 2: { gross: 500, net: 400 }, 3: { net: 399 } });
  expect(await compared(file)).toEqual(['03 net 400.00 399.00 1.00 net differs alone']);
});

test('each difference has its cause, and the totals add them up', async () => {
  const { compared } = await campus(9);
  const file = tableOf({
    1: SAME,
    2: { gross: 550, 396: 110, net: 440 },
    3: { gross: 500, 396: 99.99, net: 400.01 },
    4: { gross: 500, net: 500 },
    5: { ...SAME, 14: 25, net: 375 },
    6: { ...SAME, net: 300 },
    7: { ...SAME, gross: 520, net: 420 },
    9: SAME,
    20: { gross: 0.01 },
    30: { net: 70 },
  });
  expect(await compared(file)).toEqual([
    '02 gross 500.00 550.00 -50.00 gross differs',
    '02 396 100.00 110.00 -10.00 on a different gross',
    '02 net 400.00 440.00 -40.00 on a different gross',
    '03 396 100.00 99.99 0.01 deduction differs',
    '03 net 400.00 400.01 -0.01 after different deductions',
    '04 396 100.00 0.00 100.00 taken only here',
    '04 net 400.00 500.00 -100.00 after different deductions',
    '05 014 0.00 25.00 -25.00 taken only there',
    '05 net 400.00 375.00 25.00 after different deductions',
    '06 net 400.00 300.00 100.00 net differs alone',
    '07 gross 500.00 520.00 -20.00 gross differs',
    '07 net 400.00 420.00 -20.00 on a different gross',
    '08 gross 500.00 null 500.00 not in the file',
    '08 396 100.00 null 100.00 not in the file',
    '08 net 400.00 null 400.00 not in the file',
    '20 gross null 0.01 -0.01 not paid here',
    '30 net null 70.00 -70.00 not on the EDB',
  ]);
  expect(await compared(file, { byCause: true, tolerance: '10' })).toEqual([
    'x1 net null 70.00 -70.00 not on the EDB',
    'x1 gross null 0.01 -0.01 not paid here',
    'x1 gross 500.00 null 500.00 not in the file',
    'x1 396 100.00 null 100.00 not in the file',
    'x1 net 400.00 null 400.00 not in the file',
    'x2 gross 1000.00 1070.00 -70.00 gross differs',
    'x1 396 100.00 0.00 100.00 taken only here',
    'x1 014 0.00 25.00 -25.00 taken only there',
    'x2 net 800.00 860.00 -60.00 on a different gross',
    'x2 net 800.00 875.00 -75.00 after different deductions',
    'x1 net 400.00 300.00 100.00 net differs alone',
  ]);
});

test("only the file's items are compared, its rows are added, and a faulty one is refused whole", async () => {
  const { ledger, compared } = await campus();
  const file = csv(
    `Employee ID;Item;Amount\n${idOf(1)};Gross;"1.200,00"\n${idOf(1)};GROSS;(700)\n${idOf(2)};gross;$500`,
  );
  expect(await compared(file)).toEqual([]);
  expect((await compared(file, { asOf: '2020-01-01' })).map((line) => line.slice(-14))).toEqual(
    Array(2).fill('not on the EDB'),
  );
  const faulty = csv(`employee_id,item,amount\n${idOf(1)},tax,5\n${idOf(1)},net,\nTotal,net,1.005`);
  expect(placesOf(await refusalOf(compared(faulty)))).toEqual([
    '2 item tax',
    '3 amount',
    '4 employee_id Total',
    '4 amount 1.005',
  ]);
  expect((await refusalOf(compared(csv('employee_id,item,amount')))).cause).toContain('has no rows');
  const { status, stdout } = await cliOn(ledger.folder).run(
    'compare-pay',
    fileWith(`employee_id,item,amount\n${idOf(1)},net,390`),
    '--month',
    '2026-01',
  );
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/Totals by cause[\s\S]*net differs alone +1 +net +400.00 +390.00 +10.00/),
  ]);
});

test("a PAR file of the ledger's own agrees with it, for a month, a check date or several months, and another's does not", async () => {
  const { ledger, compared, parFile } = await campus();
  const first = await parFile(JANUARY);
  await ledger.add('time', { code: 'FT', dos: 'BYN', period_end: '2026-01-31', cycle: 'XX', amount: '10' });
  await ledger.pay('XX', '2026-01-31', { checkDate: '2026-01-31' });
  await ledger.cancel({ employeeId: idOf(2), par: 1 });
  const month = (await ledger.pars({ employeeId: idOf(2) }))[1].enteredAt.slice(0, 7);
  const [january, later, merged] = [await parFile({ month: '2026-01' }), await parFile({ month }), pathFor()];
  await mergeParFiles({ first: january, second: later, out: merged });
  for (const [file, options] of [[first], [january], [january, JANUARY], [merged], [later, { month }]])
    expect(await compared(file, options)).toEqual([]);
  expect((await refusalOf(compared(january, { month: '2026-02' }))).cause).toContain('is for 2026-01, and not 2026-02');
  expect(await (await campus(2, '510')).compared(first)).toEqual([
    `01 gross 510.00 500.00 10.00 gross differs`,
    `01 net 410.00 400.00 10.00 on a different gross`,
  ]);
  const text = readFileSync(first, 'latin1');
  const twice = text + text.slice(text.indexOf('\n') + 1);
  expect((await refusalOf(compared({ content: twice }))).faults[0].cause).toBe('the file has this PAR twice');
});

test("a department's token compares its own people alone", async () => {
  const { ledger } = await campus();
  const { call } = (await served(ledger.folder)).as(await tokenFor(ledger, 'auditor', { department: ['100200'] }));
  const { body } = await call('/v1/queries/compare-pay', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ month: '2026-01', file: tableOf({ 1: { net: 1 }, 2: { net: 2 }, 30: { net: 3 } }) }),
  });
  expect(body.map(({ employeeId, ours, theirs }) => [employeeId, ours, theirs])).toEqual([[idOf(2), '400.00', '2.00']]);
});

test('the differences of a large file come in pages, each of them once', async () => {
  const { ledger } = await campus();
  const { call } = (await served(ledger.folder)).as(await tokenFor(ledger, 'auditor'));
  const ids = Array.from({ length: 5000 }, (_, index) => idOf(100 + index));
  const file = { content: ['employee_id,item,amount', ...ids.map((id) => `${id},net,1.00`)].join('\n') };
  const page = (cursor) =>
    call('/v1/queries/compare-pay', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ month: '2026-01', file, limit: 3000, cursor }),
    });
  const first = await page(undefined);
  const second = await page(/cursor=([\d-]+)/.exec(first.headers.get('link'))[1]);
  expect([...first.body, ...second.body].map(({ employeeId }) => employeeId)).toEqual([idOf(1), idOf(2), ...ids]);
});
