import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { emptyFolder, FAU, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { asCaller } from '../../support/office.js';
import { office, ROUTING } from '../../support/staff.js';

const THIRD = '900000003';
const on = (enteredAt) => ({ enteredAt });

/** Two employees, hired long ago by hal. */
async function campus({ hire = {}, other = {} } = {}) {
  const { as, ...rest } = office();
  const [hal, bea, pam] = ['hal', 'bea', 'pam'].map((actor) => as(actor));
  await hal.hire({ ...on('2025-12-01'), ...hire });
  await hal.hire({ id: OTHER, ...on('2025-12-01'), ...other });
  const found = async (test, input = {}, ledger = hal) => (await ledger.audit({ test, ...input })).rows;
  const who = async (...asked) => (await found(...asked)).map(({ employeeId }) => employeeId);
  /** The types of the entries that a finding cites. */
  const cited = ({ positions }) =>
    Promise.all(positions.map(async (position) => (await hal.showEntry({ position })).rows[0].type));
  const undoLast = async () => hal.undo({ position: await hal.head(), reason: 'slip' });
  return { ...rest, as, hal, bea, pam, found, who, cited, undoLast };
}

test('an office that does nothing wrong has no finding', async () => {
  const { as } = office();
  const [hal, bea, pam] = ['hal', 'bea', 'pam'].map((actor) => as(actor));
  await hal.hire({ employee: { ssn: '987654321', address: '1 Sample St', zip: '95616' } });
  await hal.hire({ id: OTHER, employee: { ssn: '987654322', address: '2 Sample St', zip: '95616' } });
  await bea.bank(ID, '11110418');
  await bea.bank(OTHER, '22220418');
  await pam.pay('MO', '2026-01-31');
  await hal.add('distributions', { distribution: '11', rate: '5200', effective: '2026-02-01' });
  await pam.pay('MO', '2026-02-28');
  await hal.add('employees', { separation_date: '2026-03-13' });
  await pam.pay('MO', '2026-03-31');
  await pam.pay('MO', '2026-04-30');
  expect((await hal.audit()).rows).toEqual([]);
});

describe('what two employees share', () => {
  test('an SSN, until it is corrected; and a limited token learns nothing of an outsider', async () => {
    const employee = { ssn: '987654321' };
    const { hal, found, who, cited, limitedTo } = await campus({ hire: { employee } });
    await hal.hire({ id: THIRD, employee: { ...employee, home_dept: '100200' }, ...on('2026-02-10') });
    const [first, second] = await found('duplicate-ssn');
    expect([first.detail, second.detail]).toEqual([
      `the SSN ***-**-4321 is also that of ${THIRD}`,
      `the SSN ***-**-4321 is also that of ${ID}`,
    ]);
    expect(await cited(first)).toEqual(['EmployeeHired', 'EmployeeHired']);
    expect(await who('duplicate-ssn', {}, limitedTo('100100'))).toEqual([]);
    expect(await who('duplicate-ssn', {}, limitedTo('100100', '100200'))).toEqual([ID, THIRD]);
    expect([await who('duplicate-ssn', { to: '2026-01' }), await who('duplicate-ssn', { from: '2026-03' })]).toEqual([
      [],
      [],
    ]);
    expect(await who('duplicate-ssn', { from: '2026-02', to: '2026-02' })).toEqual([ID, THIRD]);
    const knownAt = await hal.head();
    await hal.load('employees', [{ employee_id: THIRD, ssn: '987654399' }]);
    expect([await who('duplicate-ssn'), await who('duplicate-ssn', { asOf: '2026-01-31' })]).toEqual([[], []]);
    expect([await who('duplicate-ssn', { knownAt }), await who('duplicate-ssn', { asOf: '2026-03-01' })]).toEqual([
      [ID, THIRD],
      [ID, THIRD],
    ]);
  });

  test('an account, but not its last digits, nor its number at another bank; the key is not needed', async () => {
    const { bea, who, folder } = await campus();
    await bea.bank(ID, '11110418');
    await bea.bank(OTHER, '22220418');
    expect(await who('shared-account')).toEqual([]);
    await bea.load('bank', [{ employee_id: OTHER, routing: '990000026', account: '11110418' }]);
    expect(await who('shared-account')).toEqual([]);
    await bea.load('bank', [{ employee_id: OTHER, routing: ROUTING }]);
    rmSync(join(folder, 'ledger.key'));
    expect(await who('shared-account', {}, office(folder).as('reader'))).toEqual([ID, OTHER]);
  });

  test("the first release's secrets are opened to be compared, and without the key the test is refused", async () => {
    const folder = emptyFolder();
    cpSync('test/fixtures/format-1', folder, { recursive: true });
    const ann = office(folder).as('ann');
    const { employeeId, homeDept } = (await ann.showEmployee()).rows.find(({ bankAccount }) => bankAccount);
    const { value: account } = (await ann.reveal({ employeeId, element: 'account', reason: 'test' })).result;
    const { routing } = (await ann.record({ employeeId })).bankAccount;
    const employee_id = '900009999';
    await ann.load('employees', [
      { employee_id, name: 'SAMPLE,TWIN', home_dept: homeDept, pay_schedule: 'MO', hire_date: '2026-01-01' },
    ]);
    await ann.load('bank', [{ employee_id, routing, account }]);
    expect((await ann.audit({ test: 'shared-account' })).rows.map((row) => row.employeeId)).toEqual([
      employeeId,
      employee_id,
    ]);
    rmSync(join(folder, 'ledger.key'));
    expect((await refusalOf(office(folder).as('ann').audit({ test: 'shared-account' }))).code).toBe('missing-key');
  });

  test.each([
    [
      { address: '12 North Elm Street', address2: 'Apt. 4B' },
      { address: '12 n. elm st #4-b', zip: '95616-1234' },
      true,
    ],
    [{ address: 'P.O. Box 7' }, { address: 'PO BOX 7' }, true],
    [{ address: '12 Elm St', address2: 'Apt 4' }, { address: '12 Elm St', address2: 'Apt 5' }, false],
    [{ address: '12 Elm St' }, { address: '12 Elm St', zip: '95617' }, false],
    [{}, {}, false],
  ])('the addresses %j and %j: %s', async (one, two, isShared) => {
    const [hire, other] = [one, two].map((own) => ({ employee: { zip: '95616', ...own } }));
    const { who } = await campus({ hire, other });
    expect([await who('shared-address'), await who('shared-address', { residents: 3 })]).toEqual([
      isShared ? [ID, OTHER] : [],
      [],
    ]);
  });
});

describe('an account changed near a pay, whose check is dated 2026-04-01', () => {
  const TEST = 'account-changed-near-pay';
  /** Steps are a day and an account, null to delete it, or `pay`. */
  async function following(...steps) {
    const all = await campus();
    for (const [day, account] of steps.map((step) => step.split(' ')))
      if (account === 'pay') await all.pam.pay('MO', '2026-03-31', { checkDate: '2026-04-01', ...on(`2026-${day}`) });
      else if (account === 'none') await all.bea.add('bank', { delete: 'Y' }, on(`2026-${day}`));
      else await all.bea.bank(ID, `${account}0418`, on(`2026-${day}`));
    return all;
  }

  test.each([
    ['a first account', ['03-28 1111', '03-30 pay'], []],
    ['ten days before', ['01-05 1111', '03-22 2222', '03-30 pay'], ['medium']],
    ['eleven days before, though the compute is nearer', ['01-05 1111', '03-21 2222', '03-25 pay'], []],
    ['ten days after', ['01-05 1111', '03-30 pay', '04-11 2222'], ['medium']],
    ['eleven days after', ['01-05 1111', '03-30 pay', '04-12 2222'], []],
    ['deleted, and another added', ['01-05 1111', '02-10 none', '03-27 2222', '03-30 pay'], ['medium']],
    ['deleted, and the same added', ['01-05 1111', '03-26 none', '03-27 1111', '03-30 pay'], []],
    ['changed back', ['01-05 1111', '03-27 2222', '03-30 pay', '04-03 1111'], ['high']],
    [
      'changed back weeks later, by way of a third',
      ['01-05 1111', '03-27 2222', '03-30 pay', '04-20 3333', '05-01 1111'],
      ['high'],
    ],
    ['just before pay that is made late', ['01-05 1111', '06-10 2222', '06-12 pay'], ['medium']],
  ])('%s', async (_, steps, severities) => {
    const { found } = await following(...steps);
    expect((await found(TEST)).map(({ severity }) => severity)).toEqual(severities);
  });

  test('it cites both changes and the pay, is in the week of each, and takes other days', async () => {
    const { found, who, cited } = await following('01-05 1111', '03-27 2222', '03-30 pay', '04-09 1111');
    const [finding] = await found(TEST);
    expect(await cited(finding)).toEqual(['BankAccountSet', 'EmployeePaid', 'BankAccountSet']);
    expect(finding.detail).toMatch(
      /^bea changed the account .* on 2026-03-27, 5 days before PAR 1 .*; bea changed it back on 2026-04-09$/,
    );
    const asked = [
      { from: '2026-03-29', to: '2026-03-31' },
      { from: '2026-04-09' },
      { days: 4 },
      { days: 5 },
      { asOf: '2026-03-29' },
    ];
    expect(await Promise.all(asked.map((input) => who(TEST, input)))).toEqual([[ID], [], [], [ID], []]);
  });

  test('a change that is undone counts only until then', async () => {
    const { who, undoLast, hal } = await following('01-05 1111', '03-30 pay', '04-02 2222');
    const knownAt = await hal.head();
    await undoLast();
    expect([await who(TEST), await who(TEST, { knownAt })]).toEqual([[], [ID]]);
  });
});

describe('pay after a separation', () => {
  const TEST = 'paid-after-separation';
  const keyed = (ledger, row) =>
    ledger.add('time', { code: 'FT', dos: 'BON', amount: '900', title: '4722', fau: FAU, ...row });

  test('final pay and vacation are not; keyed pay for a later month is, until it is cancelled', async () => {
    const { hal, pam, found, who, cited } = await campus();
    await hal.add('balances', { balance: 'vacation', amount: '10' });
    await hal.add('employees', { separation_date: '2026-01-15' });
    await pam.pay('MO', '2026-01-31');
    await hal.add('time', { code: 'LX', dos: 'TRM', hours: '10', period_end: '2026-02-28', distribution: '11' });
    await pam.pay('MO', '2026-02-28');
    expect([(await hal.pars()).length, await who(TEST), await who(TEST, { finalDays: 16 })]).toEqual([2, [], [ID]]);
    await keyed(hal, { period_end: '2026-03-31' });
    await pam.pay('MO', '2026-03-31');
    const [finding, ...more] = await found(TEST);
    expect([finding.detail, await cited(finding), more]).toEqual([
      'PAR 3, dated 2026-04-01, paid 900.00 of BON for 2026-03-31, after the separation of 2026-01-15',
      ['EmployeeChanged', 'EmployeePaid'],
      [],
    ]);
    await pam.cancel({ employeeId: ID, par: 3 });
    expect(await who(TEST)).toEqual([]);
  });

  test('a separation entered late shows the rest of its month and the months after, but no pay after a rehire', async () => {
    const { hal, pam, found } = await campus();
    for (const end of ['01-31', '02-28', '03-31', '04-30']) await pam.pay('MO', `2026-${end}`);
    await hal.add('employees', { separation_date: '2026-02-13' });
    await hal.add('employees', { hire_date: '2026-04-01' });
    expect((await found(TEST)).map(({ severity, detail }) => `${severity} ${detail.slice(0, 5)}`)).toEqual([
      'medium PAR 2',
      'high PAR 3',
    ]);
  });
});

test('own-record: a tied token, also once revoked, but not on others, in a compute, or under a name passed on', async () => {
  const { as, hal, found, who, cited, limitedTo } = await campus();
  await hal.createToken({ name: 'pat', role: 'operator', employee: ID });
  const pat = as('pat', { caller: { name: 'pat', role: 'operator', departments: null } });
  await pat.load('employees', [{ employee_id: OTHER, federal_extra: '5' }]);
  await pat.pay('MO', '2026-01-31');
  expect(await who('own-record')).toEqual([]);
  await pat.add('distributions', { distribution: '11', rate: '5100' });
  await hal.revokeToken({ name: 'pat' });
  await hal.createToken({ name: 'pat', role: 'operator', employee: OTHER });
  await pat.add('employees', { federal_extra: '5' });
  const [finding, ...more] = await found('own-record');
  expect([finding.detail, await cited(finding), more]).toEqual([
    'pat, who is this employee, ran import: distributions.11.rate from 5000.00 to 5100.00',
    ['TokenGranted', 'DistributionSet'],
    [],
  ]);
  expect((await found('own-record', {}, limitedTo('100100'))).map(({ positions }) => positions.length)).toEqual([1]);
  expect(await who('own-record', {}, limitedTo('100200'))).toEqual([]);
});

test('what a second person approved is a lesser finding, and one that waits is none', async () => {
  const { hal, folder, found } = await campus();
  await hal.createToken({ name: 'pat', role: 'operator', employee: ID });
  await hal.load('approvals', [{ rule: 'own-record' }]);
  const { proposal } = await asCaller(folder, 'pat', { employeeId: ID }).add('employees', { federal_extra: '5' });
  expect(await found('own-record')).toEqual([]);
  await asCaller(folder, 'checker').approve({ proposal });
  expect((await found('own-record')).map(({ severity, detail }) => [severity, detail])).toEqual([
    ['low', 'pat, who is this employee, ran import, approved by checker: federalExtra set to 5.00'],
  ]);
  expect(
    (await hal.activity({ actor: 'pat' })).rows.map(({ approvedBy, enteredAt, recordedAt }) => [
      approvedBy,
      enteredAt === recordedAt,
    ]),
  ).toEqual([['checker', true]]);
});

test('backdated: by the time of recording, worse if inserted, and not a date of effect', async () => {
  const { hal, bea, found, who } = await campus();
  const [{ recordedAt: from }] = (await hal.activity({ newestFirst: true })).rows;
  await bea.add('distributions', { distribution: '11', rate: '5100', effective: '2026-01-01' });
  expect(await who('backdated', { from })).toEqual([]);
  await bea.add('employees', { federal_extra: '5' }, { ...on('2026-01-05'), insert: true, reason: 'found' });
  await bea.load(
    'employees',
    [{ employee_id: OTHER, federal_extra: '5' }],
    on(new Date(Date.now() - 3_600_000).toISOString()),
  );
  await bea.load('funds', [{ fund: '20001', name: 'New' }], on('2026-01-05'));
  await bea.load('departments', [{ department: '100200', name: 'Renamed' }], on('2026-01-05'));
  expect((await found('backdated', { from })).map(({ employeeId, severity }) => [employeeId, severity])).toEqual([
    [ID, 'high'],
    [OTHER, 'low'],
    [null, 'low'],
  ]);
  expect(await who('backdated', { from, backdatedDays: 1 })).toEqual([ID, null]);
});

describe('a rate of 5,000.00 a month', () => {
  const line = (distribution, rate, more = {}) => ({
    distribution,
    appointment: '10',
    dos: 'REG',
    fau: FAU,
    rate,
    begin: '2026-03-01',
    ...more,
  });
  const job = { appointment: '20', title: '4722', begin: '2026-03-01', rate_code: 'A', time_code: 'R' };
  const second = line('21', '9000', { appointment: '20', percent: '0.1' });
  const [ended, typed] = [{ distribution: '11', end: '2026-02-28' }, (more) => ({ distribution: '11', ...more })];

  test.each([
    ['raised by exactly 25%', [typed({ rate: '6250' })], []],
    ['raised by a cent more', [typed({ rate: '6250.01' })], ['up 25.0%']],
    ['cut by half', [typed({ rate: '2500' })], []],
    ['raised from a date', [typed({ rate: '7000', effective: '2026-03-01' })], ['up 40.0%']],
    ['raised, and put back', [typed({ rate: '7000' }), typed({ rate: '5000' })], ['up 40.0%']],
    ['given by the year', [typed({ rate: '60000', rate_per: 'year' })], []],
    // 5,000 x 26 / 60,000.
    ['given by the biweek', [typed({ rate_per: 'biweek' })], ['up 116.7%']],
    ['ended, with another line after it', [[ended, line('12', '7500')]], ['up 50.0%']],
    [
      'deleted, and another added later',
      [typed({ delete: 'Y' }), line('12', '7500', { begin: '1992-01-01' })],
      ['up 50.0%'],
    ],
    ['deleted, and added again', [typed({ delete: 'Y' }), line('11', '7500')], ['up 50.0%']],
    ['beside a second job', [second], []],
    ['ended later than the job that replaces it was entered', [second, ended], ['up 80.0%']],
  ])('%s', async (_, files, rises) => {
    const { hal, found } = await campus();
    await hal.add('appointments', job);
    for (const rows of files) await hal.add('distributions', rows);
    expect((await found('rate-jump')).map(({ detail }) => detail.split(': ')[1])).toEqual(rises);
  });

  test('a move to biweekly or hourly pay is none; the percent is a parameter; an undone raise is gone', async () => {
    const { hal, who, undoLast } = await campus();
    await hal.add('employees', { pay_schedule: 'BW', effective: '2026-03-01' });
    await hal.add('appointments', { appointment: '10', rate_code: 'H', effective: '2026-03-01' });
    // 31.00 x 2,088 is 7.9% over 60,000.
    await hal.add('distributions', [ended, line('12', '31')]);
    expect([await who('rate-jump'), await who('rate-jump', { percent: '7.5' })]).toEqual([[], [ID]]);
    await undoLast();
    expect(await who('rate-jump', { percent: '7.5' })).toEqual([]);
  });
});

test('one-hand takes all three: the hire, an account, and a pay after it', async () => {
  const { hal, bea, pam, found, who, cited } = await campus();
  await hal.pay('MO', '2026-01-31');
  await hal.bank(ID, '11110418');
  await bea.bank(OTHER, '22220418');
  await pam.pay('MO', '2026-02-28');
  expect(await who('one-hand')).toEqual([]);
  await hal.pay('MO', '2026-03-31');
  const [finding, ...more] = await found('one-hand');
  expect([finding.employeeId, await cited(finding), more]).toEqual([
    ID,
    ['EmployeeHired', 'BankAccountSet', 'EmployeePaid'],
    [],
  ]);
  expect(finding.detail).toContain('PAR 3');
});

test('hidden-par, until the PAR is put back', async () => {
  const { pam, found, who, cited } = await campus();
  await pam.pay('MO', '2026-01-31');
  await pam.parInquiry({ mode: 'delete', periodEnd: '2026-01-31', cycle: 'MO' });
  expect([await who('hidden-par'), await cited((await found('hidden-par'))[0])]).toEqual([
    [ID, OTHER],
    ['EmployeePaid', 'ParsHidden'],
  ]);
  await pam.parInquiry({ periodEnd: '2026-01-31' });
  expect(await who('hidden-par')).toEqual([]);
});

test('pay-change compares any two months, a period with a period, and by default the last two', async () => {
  const { hal, pam, found, who } = await campus({ other: { employee: { pay_schedule: 'BW' } } });
  await hal.add('distributions', { distribution: '11', rate: '7000', effective: '2026-02-01' });
  for (const end of ['01-31', '02-28', '03-31']) await pam.pay('MO', `2026-${end}`);
  for (const end of ['01-03', '01-17', '01-31', '02-14', '02-28', '03-14', '03-28']) await pam.pay('BW', `2026-${end}`);
  expect((await found('pay-change', { from: '2026-01', to: '2026-03' })).map(({ detail }) => detail)).toEqual([
    'gross pay was 5000.00 for 2026-01 and 7000.00 for 2026-03: up 40.0% a period',
  ]);
  const asked = [{}, { from: '2026-01-31', to: '2026-02-28' }, { from: '2026-01', payPercent: '40' }];
  expect(await Promise.all(asked.map((input) => who('pay-change', input)))).toEqual([[], [ID], []]);
});

test('an account that is changed for a bank file long after the check date, and changed back, is found', async () => {
  const { hal, bea, pam, found } = await campus();
  await hal.load('originator', 'company_name,company_id,bank_name,routing\nSample,1234567890,Bank,121000358');
  await bea.bank(ID, '11110418', on('2025-12-02'));
  const { checkDate } = await pam.pay('MO', '2026-01-31', on('2026-01-29'));
  await bea.bank(ID, '99990418');
  expect(await found('account-changed-near-pay')).toEqual([]);
  await pam.export({ name: 'nacha', checkDate, out: join(emptyFolder(), 'bank.ach') });
  await bea.bank(ID, '11110418');
  expect(await found('account-changed-near-pay')).toMatchObject([{ employeeId: ID, severity: 'high' }]);
});
