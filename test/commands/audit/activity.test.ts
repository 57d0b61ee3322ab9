import readXlsxFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { cliOn, fileWith } from '../../support/cli.js';
import { FAU, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { hireMany, served, tokenFor } from '../../support/service.js';
import { office } from '../../support/staff.js';

const told = ({ employeeId, field, before, after, actor }) => `${actor} ${employeeId} ${field} ${before} ${after}`;

async function campus() {
  const { as, ...rest } = office();
  const [ann, bob] = [as('ann'), as('bob')];
  await ann.hire({ employee: { ssn: '987654321' } });
  await ann.hire({ id: OTHER, employee: { home_dept: '100200' } });
  await ann.bank(ID, '11110418');
  await ann.pay('MO', '2026-01-31');
  const { position, rows } = await ann.activity({ newestFirst: true });
  await bob.bank(ID, '22220418');
  await bob.load('distributions', [{ employee_id: OTHER, distribution: '11', rate: '5200' }]);
  await ann.add('time', { code: 'FT', period_end: '2026-02-28', amount: '75' });
  const ask = async (input, ledger = ann) => (await ledger.activity(input)).rows;
  return { ...rest, ann, bob, ask, start: position + 1, from: rows[0].recordedAt };
}

test('every change has its before, after and actor; pay is no change; an account with the same last digits is one', async () => {
  const { ask, from, start, ann } = await campus();
  const rows = await ask({ from });
  expect(rows.slice(0, 2).map(told)).toEqual([
    `bob ${ID} bankAccount.account ****0418 ****0418`,
    `bob ${OTHER} distributions.11.rate 5000.00 5200.00`,
  ]);
  expect(rows.slice(2).map(({ field, after }) => [field, after.includes('75.00')])).toEqual([
    [`waiting.${rows[2].position}`, true],
  ]);
  expect(await ask({ start })).toEqual(rows);
  expect(await ask({ from, newestFirst: true })).toEqual(rows.toReversed());
  expect(await ask({ from, to: rows[0].recordedAt })).toEqual([rows[0]]);
  expect(await ask({ from, knownAt: rows[0].position })).toEqual([rows[0]]);
  expect(await ask({ from, asOf: rows[1].enteredAt })).toEqual(rows.slice(0, 2));
  expect(await ask({ commit: rows[1].position })).toEqual([rows[1]]);
  expect(JSON.stringify(await ask({}))).not.toMatch(/987654321|1111|2222|sealed/);
  expect((await refusalOf(ann.activity({ from: '2026-02-01', to: '2026-01-01' }))).code).toBe('bad-value');
});

test('a filter gives what picking from the whole would, whatever kind of entry changed the field', async () => {
  const { ask, ann, bob, limitedTo } = await campus();
  await bob.add('employees', { separation_date: '2026-02-27' });
  await bob.add('employees', { hire_date: '2026-06-01' });
  await bob.add('distributions', {
    distribution: '12',
    appointment: '10',
    dos: 'REG',
    fau: FAU,
    rate: '1',
    begin: '2027-01-01',
  });
  await bob.undo({ position: await bob.head(), reason: 'slip' });
  await ann.add('balances', { balance: 'vacation', amount: '10' });
  await ann.parInquiry({ mode: 'delete', periodEnd: '2026-01-31', cycle: 'MO' });
  const all = await ask({});
  const words = new Set(all.flatMap(({ field }) => field.split('.')));
  expect([...words]).toEqual(expect.arrayContaining(['formerEmployment', 'vacation', 'hiddenPars', 'separationDate']));
  for (const word of words)
    expect([word, await ask({ field: word })]).toEqual([
      word,
      all.filter(({ field }) => field.split('.').includes(word)),
    ]);
  expect(await ask({ field: 'home_dept' })).toEqual(all.filter(({ field }) => field === 'homeDept'));
  expect(await ask({ field: 'bank' })).toEqual(all.filter(({ field }) => field.startsWith('bankAccount.')));
  expect(await ask({ field: 'distributions.rate' })).toEqual(all.filter(({ field }) => /\.rate$/.test(field)));
  expect(await ask({ actor: 'bob' })).toEqual(all.filter(({ actor }) => actor === 'bob'));
  expect(await ask({ department: '100200' })).toEqual(all.filter(({ employeeId }) => employeeId === OTHER));
  expect(await ask({}, limitedTo('100200'))).toEqual(all.filter(({ employeeId }) => employeeId !== ID));
  expect(await ask({ department: '100100' }, limitedTo('100200'))).toEqual([]);
  expect(await ask({ employee: ID }, limitedTo('100200'))).toEqual([]);
});

test('a dated raise, which begins a new line, shows the rate that it follows', async () => {
  const { ask, bob } = await campus();
  await bob.add('distributions', { distribution: '11', rate: '5500', effective: '2026-03-01' });
  expect((await ask({ commit: await bob.head() })).map(told).sort()).toEqual([
    `bob ${ID} distributions.11.end null 2026-02-28`,
    `bob ${ID} distributions.12.begin null 2026-03-01`,
    `bob ${ID} distributions.12.carriesOn null 11`,
    `bob ${ID} distributions.12.rate 5000.00 5500.00`,
    `bob ${ID} distributions.12.ratePer null month`,
  ]);
});

test('a backdated entry is found by when it was recorded, with the value that it replaced at its stamp', async () => {
  const ann = office().as('ann');
  await ann.hire({ enteredAt: '2026-01-05' });
  await ann.add('employees', { federal_extra: '30' });
  const [{ recordedAt: from }] = (await ann.activity({ newestFirst: true })).rows;
  await ann.add('employees', { federal_extra: '20' }, { enteredAt: '2026-02-01', insert: true, reason: 'found' });
  await ann.add('employees', { federal_extra: '40' });
  expect((await ann.activity({ from, backdated: true })).rows.map(told)).toEqual([`ann ${ID} federalExtra null 20.00`]);
});

test('pages over HTTP join up in both orders, around long computes; a sheet has the same rows on every way in', async () => {
  const { as, folder } = office();
  const ann = as('ann');
  await hireMany(ann, 120);
  await ann.pay('MO', '2026-01-31');
  await as('bob').add('employees', { name: '=SAMPLE,FORMULA' });
  await ann.pay('MO', '2026-02-28');
  await ann.add('employees', { federal_extra: '30' });
  const { call, raw } = (await served(folder)).as(await tokenFor(ann, 'auditor'));
  for (const newestFirst of [false, true]) {
    const rows = [];
    for (let path = `/v1/queries/activity?limit=333&newestFirst=${newestFirst}`; path; ) {
      const { body, headers } = await call(path);
      rows.push(...body);
      path = /<(.*)>/.exec(headers.get('link'))?.[1];
    }
    expect(rows).toEqual((await ann.activity({ newestFirst })).rows);
    expect(rows.length).toBeGreaterThan(120 * 15);
  }
  const [out, asked] = [fileWith('', 'xlsx'), ['activity', '--actor', 'bob']];
  await cliOn(folder).ok(...asked, '--out', out);
  const [{ data: sheet }] = await readXlsxFile(out);
  expect(sheet.map((cells) => cells.slice(1, 6))).toEqual([
    ['employee id', 'field', 'before', 'after', 'actor'],
    [ID, 'name', 'SAMPLE,PAT', '=SAMPLE,FORMULA', 'bob'],
  ]);
  const { bytes } = await ann.save.activity({ actor: 'bob', format: 'xlsx' });
  const response = await raw('/v1/queries/activity?actor=bob&format=xlsx');
  expect([response.headers.get('content-disposition'), Buffer.from(await response.arrayBuffer())]).toEqual([
    'attachment; filename="activity.xlsx"',
    bytes,
  ]);
  expect((await cliOn(folder).ok(...asked, '--format', 'csv')).stdout).toContain(`,"'=SAMPLE,FORMULA",bob,`);
  const pars = String((await ann.save.showPar({ employeeId: ID, format: 'csv' })).bytes);
  expect(pars).toMatch(/,grosses\.total,[\s\S]*,5000\.00,/);
  expect((await call('/v1/queries/activity?format=csv&out=rows.csv')).status).toBe(400);
  expect((await cliOn(folder).run(...asked, '--out', fileWith('', 'txt'))).status).toBe(2);
});
