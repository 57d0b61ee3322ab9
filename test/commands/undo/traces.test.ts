import { expect, test } from 'vitest';
import { bankingLedger } from '../../support/bank.js';
import { exported, reported } from '../../support/files.js';
import { FAU, ID, refusalOf } from '../../support/ledger.js';

const undo = (ledger, { position }, more = {}) => ledger.undo({ position, reason: 'a mistake', ...more });
const load = (ledger, kind, rows, more = {}) =>
  ledger.import({ kind, file: rows.map((row) => ({ employee_id: ID, ...row })), ...more });
const INSERTED = { enteredAt: '2026-01-10', insert: true, reason: 'found late' };
const rateOf = async (ledger, cut = {}) => (await ledger.record(cut)).distributions[0].rate;

async function afterJanuary() {
  const ledger = await bankingLedger({ employee: { ssn: '111223333' } });
  await ledger.pay('MO', '2026-01-31', { enteredAt: '2026-01-28' });
  return ledger;
}

test('an insertion is put back at its own stamp, so the right one holds when it is inserted there', async () => {
  const ledger = await afterJanuary();
  const wrong = await load(ledger, 'distributions', [{ distribution: '11', rate: '6100' }], INSERTED);
  await undo(ledger, wrong);
  const asOf = '2026-01-20';
  expect([await rateOf(ledger, { asOf }), await rateOf(ledger, { asOf, knownAt: wrong.position })]).toEqual([
    '6000.00',
    '6100.00',
  ]);
  await load(ledger, 'distributions', [{ distribution: '11', rate: '6010' }], INSERTED);
  expect([await rateOf(ledger), (await ledger.verify()).problem]).toEqual(['6010.00', null]);
});

test('an insertion is put back though the undo of a later change wrote its value again', async () => {
  const ledger = await afterJanuary();
  const wrong = await load(ledger, 'distributions', [{ distribution: '11', rate: '6100' }], INSERTED);
  await undo(ledger, await load(ledger, 'distributions', [{ distribution: '11', rate: '7000' }]));
  await undo(ledger, wrong);
  expect(await rateOf(ledger)).toBe('6000.00');
});

test('a change file with its own stamps can be undone and loaded again, corrected', async () => {
  const ledger = await afterJanuary();
  const named = (value) => load(ledger, 'changes', [{ element: 'name', value, entered_at: '2026-02-03' }]);
  await undo(ledger, await named('SAMPLE,WRONG'));
  await named('SAMPLE,RIGHT');
  expect((await ledger.record()).name).toBe('SAMPLE,RIGHT');
});

// March is paid on April 1, and its compute is undone in March.
const FILES = [
  ['fsa', '2026-04'],
  ['bcs-deductions', '2026-04'],
  ['cps-distributions', '2026-03'],
  ['cps-distributions', '2026-04'],
];
const ON = { enteredAt: '2026-03-25' };
const march = (ledger) => ledger.compute({ cycle: 'MO', periodEnd: '2026-03-31', ...ON });

async function withAnFsa() {
  const ledger = await afterJanuary();
  await ledger.add('deductions', { gtn: '335', amount: '100' }, ON);
  return ledger;
}

test.each(FILES)('the %s file of %s has no trace of a compute that was undone', async (name, month) => {
  const [ledger, twin] = [await withAnFsa(), await withAnFsa()];
  await undo(ledger, await march(ledger), ON);
  const linesOf = async (each) => (await exported(each, name, { month, masked: true })).lines;
  expect(await linesOf(ledger)).toEqual(await linesOf(twin));
  for (const each of [ledger, twin]) await march(each);
  expect((await linesOf(ledger)).length).toBe((await linesOf(twin)).length);
});

test('undone pay that the FSA vendor has been sent is taken back in the file of its check date', async () => {
  const ledger = await withAnFsa();
  const computed = await march(ledger);
  const sent = await exported(ledger, 'fsa', { month: '2026-04', ...ON });
  await undo(ledger, computed, ON);
  const { lines } = await exported(ledger, 'fsa', { month: '2026-04', ...ON });
  // The last digit of an amount carries its sign.
  expect(lines.flatMap((line) => /^\S+ +61.*20260401(\d+[{}])/.exec(line)?.[1] ?? [])).toEqual([
    '0000001000{',
    '0000001000}',
  ]);
  expect((await exported(ledger, undefined, { id: sent.id })).text).toBe(sent.text);
});

test.each([
  ['013', 'recorded'],
  ['396', 'cannot-be-undone'],
])('the undo of a check by hand with GTN %s, after a bank file of another date, is %s', async (gtn, outcome) => {
  const ledger = await afterJanuary();
  const file = { content: `amount,dos,title,fau,period_end,gtn\n500,BYN,4722,${FAU},2026-01-31,\n31,,,,,${gtn}` };
  const drawn = await ledger.handDrawn({
    employeeId: ID,
    file,
    checkDate: '2026-01-29',
    checkNumber: 'H1',
    net: '469',
  });
  await exported(ledger, 'nacha', { checkDate: '2026-01-30' });
  const ended = await undo(ledger, drawn).then(
    ({ status }) => status,
    ({ refusal }) => refusal.code,
  );
  expect(ended).toBe(outcome);
});

test('a run that is undone is in its report only when it is asked for', async () => {
  const ledger = await afterJanuary();
  await ledger.load('titles', 'title,unit,program,rate_lookup\n4722,SX,1,M');
  const raised = await ledger.rangeAdjust({ unit: 'SX', percent: '45', effective: '2026-02-01' });
  await undo(ledger, raised);
  expect(await reported(ledger, 'range-salaries')).toEqual([]);
  expect((await reported(ledger, 'range-salaries', { run: raised.position }))[0].newRate).toBe('8700.00');
});

test("pay is not in the way of a row's name, or of a new deduction that had not begun", async () => {
  const ledger = await afterJanuary();
  const renamed = await ledger.import({ kind: 'gtn', file: [{ gtn: '396', name: 'Renamed' }] });
  const added = await load(ledger, 'deductions', [{ gtn: '371', amount: '10', begin: '2026-06-01' }]);
  const moved = await load(ledger, 'deductions', [{ gtn: '228', amount: '10', begin: '2026-02-01' }]);
  await ledger.pay('MO', '2026-02-28');
  for (const commit of [renamed, added]) expect((await undo(ledger, commit)).status).toBe('recorded');
  expect((await refusalOf(undo(ledger, moved))).code).toBe('cannot-be-undone');
});
