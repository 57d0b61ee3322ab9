import { existsSync, readFileSync } from 'node:fs';
import nacha from '@midlandsbank/node-nacha';
import { expect, test } from 'vitest';
import { columns, exported, pathFor, paying, printed, reported } from '../../support/files.js';
import { freshLedger, ID, inDatabase, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

const [THIRD, FOURTH] = ['900000003', '900000004'];
const [BANK, SECOND_BANK, VENDOR_BANK] = ['121000248', '011000015', '021001033'];
const JANUARY = { checkDate: '2026-01-30' };

/** Paid to checking less a 457(b) of 100, to savings, by check, and to an account that awaits its prenote. */
async function campus() {
  const ledger = await freshLedger();
  await ledger.load(
    'originator',
    `company_name,company_id,bank_name,routing\nSample Campus,12-3456789,Sample Bank,${BANK}`,
  );
  await ledger.hire(paying('1000', { employee: { name: 'MUÑOZ,JOSÉ', ssn: '111-22-3333' } }));
  for (const [id, rate] of [
    [OTHER, '800.55'],
    [THIRD, '700'],
    [FOURTH, '600'],
  ])
    await ledger.hire(paying(rate, { id }));
  await ledger.add('deductions', { gtn: '396', amount: '100' });
  await ledger.load(
    'bank',
    `employee_id,routing,account,account_type,prenote
     ${ID},${BANK},1234567890,checking,N
     ${OTHER},11000015,22-33,savings,N
     ${FOURTH},${SECOND_BANK},4444,,`,
  );
  await ledger.pay('MO', '2026-01-31', JANUARY);
  return ledger;
}

const entriesOf = ({ lines }) =>
  lines
    .filter((line) => line[0] === '6')
    .map((line) => [columns(line, 2, 3), columns(line, 30, 39), columns(line, 40, 48)].join(' '));

test('an independent parser reads the deposits, the prenote and the 457(b) batch', async () => {
  const { text } = await exported(await campus(), 'nacha', JANUARY);
  const { file, batches } = nacha.from(text).data;
  expect([
    file.destination,
    batches.map(({ description, entryClassCode, effectiveDate }) => [description, entryClassCode, effectiveDate]),
  ]).toEqual([
    ` ${BANK}`,
    [
      ['PAYROLL', 'PPD', '260130'],
      ['PLAN 65270', 'PPD', '260130'],
    ],
  ]);
  const entries = batches.flatMap((batch) => batch.entries);
  expect(
    entries.map((entry) => [entry.transactionCode, entry.dfiAccount, entry.amount, entry.receivingCompanyName]),
  ).toEqual([
    ['22', '1234567890', 90000, 'MUNOZ,JOSE'],
    ['32', '22-33', 80055, 'SAMPLE,PAT'],
    ['23', '4444', 0, 'SAMPLE,PAT'],
    ['22', '00163002', 10000, 'MUNOZ,JOSE'],
  ]);
  expect(entries.map(({ addenda }) => addenda?.info)).toEqual([
    undefined,
    undefined,
    undefined,
    `65270*1*${ID}*111223333*20260131\\`,
  ]);
});

test('its counts, hashes and totals hold, and deposits and checks come to net pay', async () => {
  const ledger = await campus();
  const { lines, totals } = await exported(ledger, 'nacha', JANUARY);
  expect([lines.length, new Set(lines.map(({ length }) => length)), lines.slice(11)]).toEqual([
    20,
    new Set([94]),
    Array(9).fill('9'.repeat(94)),
  ]);
  const control = (line) =>
    [columns(line, 5, 10), columns(line, 11, 20), columns(line, 21, 32), columns(line, 33, 44)].map(Number);
  const hash = (...banks) => banks.reduce((sum, bank) => sum + Number(bank.slice(0, 8)), 0);
  expect(lines.filter((line) => line[0] === '8').map(control)).toEqual([
    [3, hash(BANK, SECOND_BANK, SECOND_BANK), 0, 170055],
    [2, hash(VENDOR_BANK), 0, 10000],
  ]);
  expect(lines[10].slice(0, 55)).toBe(
    '9' + '000002' + '000002' + '00000005' + '0016400129' + '000000000000' + '000000180055',
  );
  expect(totals.slice(0, 3).map(({ total, count, amount }) => `${total} ${count} ${amount}`)).toEqual([
    'deposits 2 1700.55',
    'checks 2 1300.00',
    'net pay 4 3000.55',
  ]);
  const register = await reported(ledger, 'check-register', JANUARY);
  expect(register.map(({ checkNumber, deposit, check }) => [checkNumber, deposit, check])).toEqual([
    [null, '900.00', null],
    [null, '800.55', null],
    ['100001', null, '700.00'],
    ['100002', null, '600.00'],
  ]);
  expect(String(await printed(ledger, 'earnings-statement', { ...JANUARY, employee: ID }))).toMatch(
    /Deposit to \*{4}7890/,
  );
});

test('a prenoted account is paid into next time, check numbers go on, and no pay goes out twice', async () => {
  const ledger = await campus();
  const first = await exported(ledger, 'nacha', JANUARY);
  await ledger.load('funds', 'fund\n20001');
  const again = await exported(ledger, 'nacha', JANUARY);
  expect([again.status, again.id, again.text, again.warnings.map(({ remedy }) => remedy)]).toEqual([
    'unchanged',
    first.id,
    first.text,
    ['do not send it twice'],
  ]);
  await ledger.hire(paying('500', { id: '900000005' }));
  await ledger.pay('MO', '2026-01-31');
  const late = await exported(ledger, 'nacha', JANUARY);
  expect([entriesOf(late), late.checks.map(({ checkNumber, net }) => [checkNumber, net])]).toEqual([
    [],
    [['100003', '500.00']],
  ]);
  await ledger.pay('MO', '2026-02-28', { checkDate: '2026-02-27' });
  await ledger.cancel({ employeeId: OTHER, par: 2 });
  const february = await exported(ledger, 'nacha', { checkDate: '2026-02-27' });
  expect([entriesOf(february), february.checks.map(({ checkNumber }) => checkNumber)]).toEqual([
    [`22 0000090000 ${ID}`, `22 0000060000 ${FOURTH}`, `22 0000010000 ${ID}`],
    ['100004', '100005'],
  ]);
});

test('a register notes a cancellation made months later, and reads no other pay since', async () => {
  const ledger = await campus();
  await exported(ledger, 'nacha', JANUARY);
  await ledger.pay('MO', '2026-02-28');
  await ledger.pay('MO', '2026-03-31');
  const knownAt = await ledger.head();
  await ledger.cancel({ employeeId: OTHER, par: 1, reissue: true });
  await ledger.cancel({ employeeId: THIRD, par: 2 });
  await ledger.pay('MO', '2026-01-31');
  const register = async (more) =>
    (await reported(ledger, 'check-register', { ...JANUARY, ...more })).map((row) => [
      row.employeeId,
      row.par,
      row.note,
    ]);
  expect(await register({ knownAt })).toEqual([ID, OTHER, THIRD, FOURTH].map((id) => [id, 1, null]));
  // An event that cannot be read halts whatever reads it.
  const spoil =
    "UPDATE events SET payload = '{}' WHERE subject = ? AND type = 'EmployeePaid' AND payload ->> '$.controlNumber' = 2";
  expect(inDatabase(ledger.folder, (db) => db.prepare(spoil).run(`employee:${ID}`).changes)).toBe(1);
  expect(await register()).toEqual([
    [ID, 1, null],
    [OTHER, 1, 'cancelled'],
    [OTHER, 5, null],
    [THIRD, 1, null],
    [FOURTH, 1, null],
  ]);
});

test('a day without pay gives a valid empty file, and a ledger without an originator gives none', async () => {
  const ledger = await freshLedger();
  const out = pathFor();
  expect([(await refusalOf(ledger.export({ name: 'nacha', out, ...JANUARY }))).code, existsSync(out)]).toEqual([
    'missing-table',
    false,
  ]);
  await ledger.load('originator', `company_name,company_id,bank_name,routing\nSample,123456789,Bank,${BANK}`);
  const { lines } = await exported(ledger, 'nacha', JANUARY);
  expect([lines.map((line) => line[0]).join(''), lines[1].trimEnd()]).toEqual([
    '1999999999',
    `9000000000001${'0'.repeat(42)}`,
  ]);
});

test('account numbers are sealed in the log, masked in answers and copies, and checked by their routing digit', async () => {
  const ledger = await campus();
  await exported(ledger, 'nacha', JANUARY);
  expect(
    inDatabase(ledger.folder, (db) =>
      db
        .prepare("SELECT count(*) FROM events WHERE payload LIKE '%1234567890%' OR payload LIKE '%111223333%'")
        .pluck()
        .get(),
    ),
  ).toBe(0);
  const { account } = (await ledger.record()).bankAccount;
  expect([account, (await ledger.record({ employeeId: OTHER })).bankAccount.account]).toEqual(['****7890', '********']);
  expect(JSON.stringify(await ledger.entries())).not.toContain('1234567890');
  await ledger.pay('MO', '2026-02-28', { checkDate: '2026-02-27' });
  const head = await ledger.head();
  const copy = await exported(ledger, 'nacha', { checkDate: '2026-02-27', masked: true });
  expect([/1234567890|111223333/.test(copy.text), columns(copy.lines[2], 13, 29).trim(), await ledger.head()]).toEqual([
    false,
    '*********',
    head,
  ]);
  expect((await ledger.reveal({ employeeId: ID, element: 'account', reason: 'a returned deposit' })).result.value).toBe(
    '1234567890',
  );
  const refusal = await refusalOf(ledger.add('bank', { routing: '121000249', account: '1.23E+11' }));
  expect(refusal.faults.map(({ column, value, cause }) => [column, value, cause])).toEqual([
    ['routing', '121000249', 'the check digit is wrong'],
    ['account', '(hidden)', 'a spreadsheet has rounded this number'],
  ]);
});

const sp = (id, routing, account, rest = '') => `001${id}SP${' '.repeat(10)}${routing}${account.padEnd(17)}${rest}`;

test('PPP111 takes SP and PD transactions, adds bank keys, and reports on them', async () => {
  const ledger = await campus();
  const out = pathFor('deposits.tsv');
  const content = [
    sp(THIRD, BANK, '1'),
    sp(THIRD, VENDOR_BANK, '987654321', 'SYThird Bank'),
    `001${OTHER}PD`,
    sp(ID, BANK, '1234567890', 'CN'),
  ].join('\r\n');
  const { result } = await ledger.directDeposit({ file: { content }, out });
  expect([
    result.read,
    result.deposits,
    result.paperChecks,
    result.changed,
    result.prenotes,
    result.banksAdded,
  ]).toEqual([4, 3, 1, 2, 1, 1]);
  const banks = (await ledger.showTable({ name: 'banks' })).rows;
  const { bankKey } = banks.find(({ name }) => name === 'Third Bank');
  expect(new Set(banks.map((bank) => bank.bankKey)).size).toBe(3);
  expect([
    (await ledger.record({ employeeId: THIRD })).bankAccount,
    (await ledger.record({ employeeId: OTHER })).bankAccount,
  ]).toEqual([{ routing: VENDOR_BANK, account: '****4321', accountType: 'savings', prenote: 'Y', bankKey }, null]);
  const outcomes = ['superseded', 'prenote', 'recorded', 'unchanged'];
  expect((await reported(ledger, 'PPP1111')).map(({ outcome }) => outcome)).toEqual(outcomes);
  expect(
    readFileSync(out, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split('\t').at(-1)),
  ).toEqual(outcomes);
  expect((await ledger.directDeposit({ file: { content } })).status).toBe('unchanged');
});

test('a faulty transaction refuses its file, by row and columns', async () => {
  const ledger = await campus();
  const places = async (...lines) =>
    placesOf(await refusalOf(ledger.directDeposit({ file: { content: lines.join('\n') } })));
  expect(await places(sp(ID, BANK, '1'), sp(OTHER, '121000249', '1'), sp('900000009', BANK, '1'))).toEqual([
    '2 25-33 (routing) 121000249',
    '3 4-12 (employeeId) 900000009',
  ]);
  expect(await places(`001${ID}ZZ`, sp(ID, BANK, ''))).toEqual(['1 13-14 (code)', '2 34-50 (account)']);
});

test("the day's IVR enrolments set, limit and stop a 457(b)", async () => {
  const ledger = await campus();
  const x1 = (id, gtn, type, cents) => `001${id}X10115266${gtn}${type}${cents.padStart(9, '0')}`;
  const content = [
    x1(OTHER, '397', 'G', '300'),
    x1(OTHER, '397', 'G', '500'),
    x1(OTHER, '398', 'U', '900000'),
    x1(ID, '396', 'G', '0'),
  ].join('\n');
  await ledger.ivrEnrolments({ file: { content } });
  const other = await ledger.record({ employeeId: OTHER });
  expect([
    Number(other.deductions[0].amount),
    other.deferralLimits[1].limit,
    (await ledger.record()).deductions,
  ]).toEqual([5, '9000.00', []]);
  expect(placesOf(await refusalOf(ledger.ivrEnrolments({ file: { content: x1(ID, '396', 'Q', '1') } })))).toEqual([
    '1 25 (balanceType) Q',
  ]);
});
