import { expect, test } from 'vitest';
import { answers, bankFile, bankingLedger, owedBy, untied } from '../../support/bank.js';
import { cliOn } from '../../support/cli.js';
import { FAU, ID, inDatabase, refusalOf } from '../../support/ledger.js';

const enteredAt = '2026-02-02';
const WHO = { employeeId: ID, enteredAt };
const MONTHS = ['2026-01', '2026-02'];
const january = (ledger, at) => ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31', enteredAt: at });

async function paid(options = {}) {
  const ledger = await bankingLedger(options);
  await january(ledger, '2026-01-30');
  return [ledger, await bankFile(ledger, '2026-01-30')];
}

async function februarysFile(ledger) {
  await ledger.compute({ cycle: 'MO', periodEnd: '2026-02-28', enteredAt: '2026-02-27' });
  return bankFile(ledger, '2026-02-27');
}

test.each([
  ['5700.00', '6000', [], '0.00'],
  ['700.00', '6500', ['PAYROLL 22 500.00'], '0.00'],
  ['700.00', '5000', [], '300.00'],
])('with %s written off, a reissue at %s does not send the deposit again', async (amount, rate, sent, owed) => {
  const [ledger] = await paid();
  await ledger.cancel({ ...WHO, par: 1 });
  await ledger.writeOff({ ...WHO, amount, reason: 'cannot be found' });
  await ledger.cancel({ ...WHO, par: 1, reissue: true });
  await ledger.add('distributions', { distribution: '11', rate }, { enteredAt });
  const before = (await ledger.showReceivables()).rows;
  await ledger.undo({ position: (await january(ledger, enteredAt)).position, reason: 'too soon', enteredAt });
  expect((await ledger.showReceivables()).rows).toEqual(before);
  await january(ledger, enteredAt);
  const file = await bankFile(ledger, '2026-01-30', enteredAt);
  expect([file.sent, await owedBy(ledger), await untied(ledger, ...MONTHS)]).toEqual([sent, owed, []]);
});

test.each([
  [false, ['PLAN 65270 22 50.00']],
  [true, []],
])("the vendor's share of a check by hand goes in the next bank file, unless settled: %s", async (settled, sent) => {
  const [ledger] = await paid();
  const file = {
    content: `amount,dos,title,fau,period_end,gtn\n500,BYN,4722,${FAU},2026-01-31,\n50,,,,,396`,
  };
  await ledger.handDrawn({ ...WHO, file, checkDate: '2026-02-03', checkNumber: 'H1', net: '450' });
  if (settled) await ledger.markSettled({ ...WHO, par: 2 });
  expect((await februarysFile(ledger)).sent).toEqual(['PAYROLL 22 5700.00', ...sent, 'PLAN 65270 22 300.00']);
  expect((await bankFile(ledger, '2026-02-03', '2026-02-27')).sent).toEqual([]);
  expect(await untied(ledger, ...MONTHS)).toEqual([]);
});

test('two notices about one entry both hold, and neither overrules the office', async () => {
  const [ledger, { entries }] = await paid();
  const notice = (code, data) => ledger.bankReturns({ ...answers([entries[0], code, data]), enteredAt });
  await notice('C01', '777');
  await notice('C02', '011000015');
  expect((await februarysFile(ledger)).entries[0]).toMatchObject({ routing: '011000015', account: '777' });
  await ledger.add('bank', { account: '888', prenote: 'N' });
  const { result } = await ledger.bankReturns(answers([entries[0], 'C05', '32']));
  expect(result.lines[0].outcome).toBe('the account has been changed or stopped since, and is left as it is');
});

test('a deposit that comes back after its reversal has gone is not offered for replacement', async () => {
  const [ledger, { entries }] = await paid();
  await ledger.cancel({ ...WHO, par: 1, reverse: true });
  await bankFile(ledger, enteredAt);
  const { result } = await ledger.bankReturns({ ...answers([entries[0], 'R02']), enteredAt });
  expect(result.warnings[0].remedy).toMatch(/^expect the reversal to come back/);
});

test('cancelling pay that has been billed says to cancel the bill, which leaves the deposit owing once', async () => {
  const [ledger] = await paid();
  await ledger.add('employees', { separation_date: '2026-01-15' }, { enteredAt });
  await ledger.retro({ enteredAt });
  await ledger.billOverpayment(WHO);
  const { result } = await ledger.cancel({ ...WHO, par: 1 });
  expect(result.warnings.map(({ remedy }) => remedy)).toContain(`cancel ${ID} --par 2, and run retro`);
  await ledger.cancel({ ...WHO, par: 2 });
  await ledger.retro({ enteredAt });
  expect([await owedBy(ledger), (await ledger.showWaiting()).rows]).toEqual(['5700.00', []]);
});

test('a slip in the year, or the number of the void check, is refused', async () => {
  const [ledger, { checks }] = await paid({ deposit: false });
  const causeOf = async (asked) => (await refusalOf(asked)).cause;
  expect(await causeOf(ledger.replace({ ...WHO, par: 1, checkDate: '2025-02-02' }))).toContain('before 2026-01-30');
  expect(await causeOf(ledger.replace({ ...WHO, par: 1, checkNumber: checks[0].checkNumber }))).toContain('already');
  await ledger.cancel({ ...WHO, par: 1, cashed: true });
  expect(await causeOf(ledger.repay({ ...WHO, amount: '5', date: '2025-02-02' }))).toContain('before the pay');
});

test('reconcile exits 3 on a difference, and still prints the ties', async () => {
  const [ledger] = await paid();
  async function reconciled() {
    const { status, stdout } = await cliOn(ledger.folder).run('reconcile', '--month', '2026-01', '--json');
    const { ok, ties } = JSON.parse(stdout);
    return [status, ok, ties.find(({ name }) => name === 'bank files').difference];
  }
  expect(await reconciled()).toEqual([0, true, '0.00']);
  inDatabase(ledger.folder, (db) => db.prepare("DELETE FROM cells WHERE projection = 'ucrs'").run());
  // The deposit and the vendor's 300.00.
  expect(await reconciled()).toEqual([3, false, '-6000.00']);
});
