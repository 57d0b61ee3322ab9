import { expect, test } from 'vitest';
import { career, FEB, JAN } from '../../support/careers.js';
import { cliOn } from '../../support/cli.js';
import { columns, exported } from '../../support/files.js';
import { HOURLY, ID, messagesOf, OTHER, refusalOf } from '../../support/ledger.js';

const release = (ledger, options = {}) => ledger.release({ employeeId: ID, reason: 'checked', ...options });
const holdsIn = async (ledger, options = {}) => (await ledger.showHolds(options)).rows;
const depositsIn = ({ lines }) => lines.filter((line) => line[0] === '6').map((line) => columns(line, 40, 48));

async function campus() {
  const ledger = await career();
  await ledger.hire({ id: OTHER });
  await ledger.load('messages', 'message,severity\nL5007,hold\nL5016,hold');
  await ledger.load('originator', 'company_name,company_id,bank_name,routing\nCampus,12-3456789,Bank,121000248');
  return ledger;
}

/** A slip and its correction, which leave 6,000.00 a month and a hold. */
async function slip(ledger) {
  for (const rate of ['60000', '6000']) await ledger.add('distributions', { distribution: '11', rate });
}

test('a held period is paid once, by its own compute, after the release', async () => {
  const ledger = await campus();
  await slip(ledger);
  const run = await ledger.pay('MO', JAN);
  expect([run.paid, run.held.map(({ employeeId }) => employeeId), run.activeUnpaid]).toEqual([1, [ID], []]);
  expect((await ledger.showComputeNotes()).rows.map(({ kind, employeeId }) => [kind, employeeId])).toEqual([
    ['held', ID],
  ]);
  expect((await refusalOf(ledger.rushCheck({ employeeId: ID, periodEnd: JAN }))).code).toBe('cannot-be-paid');
  expect((await refusalOf(release(ledger, { reason: undefined }))).code).toBe('bad-value');
  expect((await release(ledger)).result.toRunAgain).toEqual([{ command: `compute --cycle MO --period-end ${JAN}` }]);
  expect((await release(ledger)).status).toBe('unchanged');
  expect((await ledger.settle({ employee: [ID] })).transactions).toBe(0);
  expect((await ledger.pay('MO', FEB)).warnings.map(({ cause }) => cause)).toEqual([
    `the period ending ${JAN} was held, and is still unpaid`,
  ]);
  await ledger.months(JAN);
  expect((await ledger.settle({ employee: [ID] })).transactions).toBe(0);
  expect([await ledger.paidFor(JAN), await ledger.paidFor(FEB)]).toEqual(['6000.00', '6000.00']);
  expect([await holdsIn(ledger), (await holdsIn(ledger, { all: true })).map(({ reason }) => reason)]).toEqual([
    [],
    ['checked'],
  ]);
  expect((await ledger.verify()).ok).toBe(true);
});

test('a hold that a compute places is placed once, and not again after its release', async () => {
  const ledger = await campus();
  await ledger.add('balances', { balance: 'vacation', amount: '40' });
  await ledger.add('employees', { separation_date: JAN });
  await ledger.months(JAN, JAN);
  expect([messagesOf(await holdsIn(ledger)), await ledger.grosses()]).toEqual([['L5016'], []]);
  await release(ledger);
  expect(messagesOf((await ledger.pay('MO', JAN)).warnings)).toEqual(['L5016']);
  await ledger.months(FEB);
  expect([await holdsIn(ledger), await ledger.grosses()]).toEqual([[], ['6000.00']]);
});

test('any message can hold, and holds are released one by one', async () => {
  const ledger = await career(HOURLY);
  await ledger.load('messages', 'message,severity\nL3604,hold\nL5006,hold');
  await ledger.add('time', { code: 'TX', period_end: '2026-01-16', hours: '800' });
  const [first, second] = await holdsIn(ledger);
  expect(messagesOf([first, second])).toEqual(['L3604', 'L5006']);
  await release(ledger, { hold: [first.hold] });
  expect([await holdsIn(ledger), (await ledger.pay('BW', '2026-01-17')).paid]).toEqual([[second], 0]);
});

test('--strict records nothing, exits 1 and names who is held', async () => {
  const ledger = await campus();
  await slip(ledger);
  const head = await ledger.head();
  const strict = () => cliOn(ledger.folder).run('compute', '--cycle', 'MO', '--period-end', JAN, '--strict');
  const { status, stderr } = await strict();
  expect([status, stderr, await ledger.head()]).toEqual([
    1,
    expect.stringContaining(`employee ${ID}: [L5007] HELD`),
    head,
  ]);
  await release(ledger);
  expect((await strict()).status).toBe(0);
});

test.each([
  ['of the same check date', '2026-01-30', [ID]],
  ['of the next pay day', '2026-02-27', [ID, ID]],
])('a held payment goes once, in the file %s', async (_, checkDate, expected) => {
  const ledger = await campus();
  await ledger.add('bank', { routing: '011000015', account: '12345678', prenote: 'N' });
  await ledger.pay('MO', JAN, { checkDate: '2026-01-30' });
  await slip(ledger);
  const first = await exported(ledger, 'nacha', { checkDate: '2026-01-30' });
  expect([depositsIn(first), first.warnings.map(({ employeeId }) => employeeId)]).toEqual([[], [ID]]);
  await release(ledger);
  await ledger.pay('MO', FEB, { checkDate: '2026-02-27' });
  expect(depositsIn(await exported(ledger, 'nacha', { checkDate }))).toEqual(expected);
  await ledger.pay('MO', '2026-03-31', { checkDate: '2026-03-31' });
  expect(depositsIn(await exported(ledger, 'nacha', { checkDate: '2026-03-31' }))).toEqual([ID]);
});

test('a masked account loads with a warning, and is paid by check', async () => {
  const ledger = await campus();
  const { warnings } = await ledger.add('bank', { routing: '011000015', account: 'XXXXXX0418', prenote: 'N' });
  expect(messagesOf(warnings)).toEqual(['L5015']);
  await ledger.pay('MO', JAN, { checkDate: '2026-01-30' });
  const file = await exported(ledger, 'nacha', { checkDate: '2026-01-30' });
  expect([depositsIn(file), file.checks.map(({ employeeId }) => employeeId)]).toEqual([[], [ID, OTHER]]);
});

test('undoing an entry takes its hold along, and making it again places another', async () => {
  const ledger = await campus();
  const wrong = () => ledger.add('distributions', { distribution: '11', rate: '60000' });
  await wrong();
  await ledger.undo({ position: await ledger.head(), reason: 'a zero too many' });
  expect([await holdsIn(ledger), (await ledger.pay('MO', JAN)).totals.gross]).toEqual([[], '11000.00']);
  await wrong();
  expect(messagesOf(await holdsIn(ledger))).toEqual(['L5007']);
});
