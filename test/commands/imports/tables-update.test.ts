import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { TABLE_NAMES } from '../../../domain/records/tables/tables.js';
import { emptyFolder, freshLedger, refusalOf } from '../../support/ledger.js';

function released() {
  const folder = emptyFolder();
  cpSync('test/fixtures/format-1', folder, { recursive: true });
  return freshLedger(folder);
}

const rowsOf = async (ledger, name) => (await ledger.showTable({ name })).rows;
const gtnOf = async (ledger, number) => (await rowsOf(ledger, 'gtn')).find(({ gtn }) => gtn === number);

test('a new ledger has it all', async () => {
  const { status, result } = await (await freshLedger()).updateTables();
  expect([status, result.left]).toEqual(['unchanged', []]);
});

test('a ledger of the first release gets every shipped row, once, and the update can be undone', async () => {
  const [old, fresh] = [await released(), await freshLedger()];
  const [{ employeeId }] = (await old.showEmployee()).rows;
  const order = () =>
    old.load('orders', [{ employee_id: employeeId, order: '1', type: 'support', begin: '2026-01-01', amount: '1' }], {
      dryRun: true,
    });
  expect((await refusalOf(order())).faults[0].remedy).toBe('run tables update');
  const before = await rowsOf(old, 'gtn');
  const tried = await old.updateTables({ dryRun: true });
  const { result, position } = await old.updateTables();
  expect([tried.result, (await old.updateTables()).status, (await order()).changed]).toEqual([result, 'unchanged', 1]);
  for (const name of TABLE_NAMES.filter((each) => !['departments', 'titles', 'funds'].includes(each))) {
    const has = await rowsOf(old, name);
    for (const row of await rowsOf(fresh, name)) expect(has, name).toContainEqual(row);
  }
  await old.undo({ position, reason: 'too early' });
  expect(await rowsOf(old, 'gtn')).toEqual(before);
});

test("the campus's own rows, changes, numbers and priorities are left alone", async () => {
  const old = await released();
  await old.load('gtn', 'gtn,priority,name,type\n394,201,Parking,D');
  await old.load('deferral-limits', 'year,limit\n2026,20000');
  await old.load('dos', 'dos,delete\nTOC,Y');
  const { left } = (await old.updateTables()).result;
  expect(left.map(({ table, key }) => `${table} ${key}`)).toEqual([
    'dos TOC',
    'gtn 394',
    'ucrs-plans 99|394',
    'ngo 18',
  ]);
  expect([(await gtnOf(old, '394')).name, (await gtnOf(old, '230')).priority]).toEqual(['Parking', '202']);
  expect((await rowsOf(old, 'deferral-limits')).find(({ year }) => year === '2026')).toMatchObject({
    limit: '20000.00',
    rothCatchUpOver: '150000.00',
  });
});

test('a compute that lacks a year says to run it', async () => {
  const ledger = await freshLedger();
  expect((await refusalOf(ledger.pay('MO', '2031-01-31'))).remedy).toContain('tables update');
});
