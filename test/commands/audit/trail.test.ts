import { expect, test } from 'vitest';
import { cliOn } from '../../support/cli.js';
import { ID, OTHER } from '../../support/ledger.js';
import { served, tokenFor } from '../../support/service.js';
import { office } from '../../support/staff.js';

const LATER = '2100-01-01';
const told = ({ field, before, after, changedBack, backdated }) =>
  [field, before, after, changedBack && 'back', backdated && 'backdated']
    .filter((word) => word !== undefined)
    .map(String)
    .join(' ');

async function campus() {
  const { as, ...rest } = office();
  const ann = as('ann');
  await ann.hire({ enteredAt: '2026-01-05' });
  await ann.bank(ID, '11110001', { enteredAt: '2026-01-05' });
  const [{ recordedAt: from }] = (await ann.activity({ newestFirst: true })).rows;
  const diff = async (input = {}) => (await ann.diff({ id: ID, from, to: LATER, ...input })).rows.map(told);
  return { ...rest, ann, diff, from };
}

test('diff lists each step of what was changed and changed back, and of an account; other fields once', async () => {
  const { ann, diff } = await campus();
  await ann.bank(ID, '22220002');
  await ann.add('employees', { home_dept: '100200', federal_extra: '5' });
  await ann.bank(ID, '11110001');
  await ann.add('employees', { home_dept: '100100', federal_extra: '6' });
  expect(await diff()).toEqual([
    'bankAccount.account ****0001 ****0002 back',
    'bankAccount.account ****0002 ****0001 back',
    'homeDept 100100 100200 back',
    'homeDept 100200 100100 back',
    'federalExtra null 6.00',
  ]);
  expect((await diff({ from: '2026-01-01' })).filter((line) => line.startsWith('bankAccount.account '))).toEqual([
    'bankAccount.account null ****0001',
    'bankAccount.account ****0001 ****0002',
    'bankAccount.account ****0002 ****0001',
  ]);
});

test('diff has a backdated change in the week that it was recorded, and not the history that was loaded then', async () => {
  const { ann, diff, from } = await campus();
  const knownAt = await ann.head();
  await ann.bank(ID, '22220002', { enteredAt: '2026-02-01' });
  const change = ['bankAccount.account ****0001 ****0002 backdated'];
  expect([await diff(), await diff({ id: undefined }), await diff({ from: '2026-06-01' })]).toEqual([
    change,
    change,
    change,
  ]);
  expect([await diff({ knownAt }), await diff({ from: '2026-06-01', to: from })]).toEqual([[], []]);
});

test('history has old and new values, of a table too, and a commit names only those whom the reader may see', async () => {
  const { ann, folder, limitedTo } = await campus();
  await ann.hire({ id: OTHER, employee: { home_dept: '100200', name: 'SAMPLE,OTHER' } });
  await ann.load('departments', [{ department: '100200', name: 'Renamed' }]);
  await ann.load(
    'distributions',
    [ID, OTHER].map((employee_id) => ({ employee_id, distribution: '11', rate: '5200' })),
  );
  const position = await ann.head();
  expect([(await ann.entries()).at(-1).changes, (await ann.entries({ id: 'departments' })).at(-1).changes]).toEqual([
    [{ field: 'distributions.11.rate', before: '5000.00', after: '5200.00' }],
    [{ field: '100200.name', before: 'Second', after: 'Renamed' }],
  ]);
  expect((await cliOn(folder).ok('history', ID)).stdout).toMatch(/ was\n[\s\S]*rate=5200\.00 +rate=5000\.00\n/);
  const names = async (ledger) => (await ledger.showCommit({ position })).rows.map(({ name }) => name);
  expect([await names(ann), await names(limitedTo('100200'))]).toEqual([
    ['SAMPLE,PAT', 'SAMPLE,OTHER'],
    ['SAMPLE,OTHER'],
  ]);
  expect((await ann.showEntry({ position })).rows[0].touched).toEqual([ID, OTHER]);
});

test('show par says on every way in that a PAR is hidden, and shows it when asked', async () => {
  const { ann, folder, limitedTo } = await campus();
  await ann.pay('MO', '2026-01-31');
  await ann.pay('MO', '2026-02-28');
  await ann.parInquiry({ mode: 'delete', periodEnd: '2026-01-31', cycle: 'MO' });
  const cause = 'par-inquiry has hidden 1 PAR from this list';
  const { call } = (await served(folder)).as(await tokenFor(ann, 'auditor'));
  expect([
    (await ann.showPar()).warnings[0].cause,
    (await cliOn(folder).ok('show', 'par', ID, '--json')).stderr,
    (await call(`/v1/employees/${ID}/pars`)).headers.get('ledger-warning'),
  ]).toEqual(Array(3).fill(expect.stringContaining(cause)));
  const all = await ann.showPar({ hidden: true });
  expect(all.rows.map(({ hidden }) => hidden)).toEqual([true, undefined]);
  const quiet = [all, await ann.showPar({ par: 2 }), await limitedTo('100200').showPar()];
  expect(quiet.map(({ warnings }) => warnings)).toEqual([undefined, undefined, undefined]);
});
