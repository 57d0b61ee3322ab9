import { expect, test } from 'vitest';
import { initLedger } from '../../adapters/library/index.js';
import { rowKey } from '../../domain/records/tables/tables.js';
import { reported } from '../support/files.js';
import { emptyFolder, freshLedger, placesOf, refusalOf } from '../support/ledger.js';

const NEW_RATES = { MD: '2300', GN: '2200', '**': '2100' };
const scales = (places) =>
  [
    'effective,title,rate_code,old_rate,new_rate,sub_location',
    ...places.map((at) => `2026-01-01,4722,A,2000,${NEW_RATES[at] ?? 1},${at}`),
  ].join('\n');

test.each([
  ["the appointment's own sub-location comes first", '1', ['MD', 'GN', '**'], '2300.00'],
  ['GN comes second', '1', ['OP', 'GN', '**'], '2200.00'],
  ['** comes last', '1', ['OP', '**'], '2100.00'],
  ["another sub-location's scale is not used, so the percent applies", '1', ['OP'], '2020.00'],
  ['without parameter 263 only ** is read', '0', ['MD', 'GN', '**'], '2100.00'],
])('rates: %s', async (_, value, places, expected) => {
  const ledger = await freshLedger();
  await ledger.load('parameters', [{ parameter: '263', value }]);
  await ledger.load('departments', 'department,sub_location\n100200,MD');
  await ledger.load('titles', 'title,unit,program,rate_lookup\n4722,SX,1,M');
  await ledger.load('pay-scales', scales(places));
  await ledger.hire({ appointment: { department: '100200' }, distributions: [{ rate: '2000' }] });
  const { result } = await ledger.rangeAdjust({ unit: 'SX', percent: '1', effective: '2026-01-01' });
  expect(result.lines.map(({ newRate }) => newRate)).toEqual([expected]);
});

test('a step without a sub-location is the ** step, under the key that earlier ledgers hold', async () => {
  const ledger = await freshLedger();
  await ledger.load('pay-scales', 'effective,title,rate_code,old_rate,new_rate\n2026-01-01,4722,A,2000,2100');
  expect((await ledger.load('pay-scales', scales(['**']))).events).toBe(0);
  const [step] = (await ledger.showTable({ name: 'pay-scales' })).rows;
  expect(rowKey('pay-scales', step)).toBe('2026-01-01|4722|C|A|2000.00');
});

test.each([
  ['03', 'AG', 'EA', 'Agriculture & Natural Resources'],
  ['04', 'EA', 'AG', 'EAP Santa Barbara'],
])(
  'campus %s has rates for %s and not %s, and its department report describes it',
  async (campus, valid, invalid, description) => {
    const folder = emptyFolder();
    await initLedger(folder, { campus });
    const ledger = await freshLedger(folder);
    expect(placesOf(await refusalOf(ledger.load('pay-scales', scales([valid, invalid]))))).toEqual([
      `3 sub_location ${invalid}`,
    ]);
    await ledger.load('departments', `department,name,sub_location\n200000,Away,${valid}\n100000,Home,`);
    expect(
      (await reported(ledger, 'departments')).map((row) => `${row.department} ${row.subLocation} ${row.description}`),
    ).toEqual(['100000 GN General Campus', `200000 ${valid} ${description}`]);
  },
);

test('the department report of a month has the departments with employees in it', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.hire({ id: '2', employee: { home_dept: '100200', separation_date: '2025-12-31' } });
  const rows = await reported(ledger, 'departments', { month: '2026-01' });
  expect(rows.map(({ department, employees }) => [department, employees])).toEqual([['100100', 1]]);
});
