import { expect, test } from 'vitest';
import { reported } from '../../support/files.js';
import { freshLedger, ID, OTHER } from '../../support/ledger.js';

// The cases marked "PPS" are the examples of its requirements for PPP881 to PPP883, all for February 2004.
const PLANS = { medical: 'HN', dental: 'D1', vision: 'VI', legal: 'J1' };
const SINCE = '2000-01-01';
const ALL_PLANS = Object.fromEntries(Object.keys(PLANS).map((type) => [`${type}_begin`, SINCE]));
const ending = (end) => Object.fromEntries(Object.keys(PLANS).map((type) => [type, { end }]));

async function enrol(ledger, { id = ID, employee = {}, coverage = {}, dependents = [] }) {
  await ledger.hire({ id, employee });
  const own = (rows) => rows.map((row) => ({ employee_id: id, ...row }));
  await ledger.load(
    'coverage',
    own(
      Object.entries(PLANS).map(([plan_type, plan]) => ({
        plan_type,
        plan,
        coverage: 'UC',
        effective: SINCE,
        ...coverage[plan_type],
      })),
    ),
  );
  if (dependents.length > 0)
    await ledger.load(
      'dependents',
      own(dependents.map((row, at) => ({ dependent: String(at + 1), name: 'SAMPLE,KIM', relationship: 'O', ...row }))),
    );
  return ledger;
}

const listed = async (ledger, name, options = {}) =>
  (await reported(ledger, name, { month: '2004-02', ...options })).map((row) =>
    [
      row.employeeId,
      row.dependent,
      row.plans ??
        Object.keys(PLANS)
          .filter((type) => row[type])
          .join(', '),
    ].join(' '),
  );

const unbroken = (future_effective) => ({
  ...ending('2004-01-31'),
  medical: { end: '2004-01-31', future_effective, future_plan: 'CM' },
});

test.each([
  ["PPS: the employee's coverage has ended", ending('2003-12-31'), ALL_PLANS, []],
  ['PPS: a future enrolment follows without a break', unbroken('2004-02-01'), ALL_PLANS, [`${ID} 01 medical`]],
  ['a future enrolment follows after a break', unbroken('2004-02-02'), ALL_PLANS, []],
  ["the employee's coverage ends in the month", ending('2004-02-29'), ALL_PLANS, []],
  [
    'the employee has opted out',
    { dental: { plan: 'XX' }, vision: { plan: 'XD' } },
    ALL_PLANS,
    [`${ID} 01 medical, legal`],
  ],
  ...['G', 'K', 'P', 'W', 'C'].map((relationship) => [
    `relationship ${relationship}`,
    {},
    { ...ALL_PLANS, relationship },
    [],
  ]),
])('other children, when %s', async (_, coverage, dependent, expected) => {
  const ledger = await enrol(await freshLedger(), { coverage, dependents: [dependent] });
  expect([await listed(ledger, 'PPP8811'), await listed(ledger, 'PPP8812')]).toEqual([expected, expected]);
});

test.each([
  [
    "PPS: none, as the other employee's coverage has ended",
    { ...ending('2004-01-31'), legal: { end: '2003-12-31' } },
    [],
  ],
  ['the plans that both have', { dental: { end: '2004-01-31' } }, [`${ID} 01 medical, vision, legal`]],
])('duplicate coverage of an employee: %s', async (_, coverage, expected) => {
  const ledger = await enrol(await freshLedger(), {
    employee: { ssn: '111222333' },
    coverage: { legal: { plan: 'J2', effective: '2004-01-01' } },
  });
  await enrol(ledger, { id: OTHER, coverage, dependents: [{ ...ALL_PLANS, relationship: 'S', ssn: '111222333' }] });
  expect(await listed(ledger, 'PPP8821')).toEqual(expected);
});

test('duplicate coverage of a dependent needs the same plan, and the SSN stays masked', async () => {
  const child = (ssn, ...types) => ({ ssn, ...Object.fromEntries(types.map((type) => [`${type}_begin`, SINCE])) });
  const ledger = await enrol(await freshLedger(), {
    dependents: [child('111222333', 'medical', 'dental'), child('444555666', 'vision')],
  });
  await enrol(ledger, { id: OTHER, dependents: [child('444555666', 'legal'), child('111222333', 'dental')] });
  expect(await listed(ledger, 'PPP8822')).toEqual([`${ID} 01 dental`, `${OTHER} 02 dental`]);
  expect((await reported(ledger, 'PPP8822', { month: '2004-02' }))[0].ssn).toBe('***-**-2333');
});

test('PPS: of three dependents without an SSN, only the second is reported', async () => {
  const { medical_begin, ...others } = ALL_PLANS;
  const ledger = await enrol(await freshLedger(), {
    coverage: { ...ending('2003-12-31'), medical: {} },
    dependents: [others, { medical_begin, medical_end: '2004-03-31' }, { medical_begin, medical_end: '2003-12-31' }],
  });
  expect([await listed(ledger, 'PPP8831'), await listed(ledger, 'PPP8832')]).toEqual(
    Array(2).fill([`${ID} 02 medical`]),
  );
});

test("a dependent's end date in the month ends the enrolment for PPP881 and not for PPP883", async () => {
  const ledger = await enrol(await freshLedger(), {
    dependents: [{ medical_begin: SINCE, medical_end: '2004-02-01' }],
  });
  expect([await listed(ledger, 'PPP8811'), await listed(ledger, 'PPP8831')]).toEqual([[], [`${ID} 01 medical`]]);
});

test('adults and children are listed apart, by name or by department', async () => {
  const dependents = ['C', 'S'].map((relationship) => ({ relationship, medical_begin: SINCE }));
  const ledger = await enrol(await freshLedger(), { employee: { name: 'ZETA,PAT' }, dependents });
  await enrol(ledger, { id: OTHER, employee: { name: 'ALPHA,PAT', home_dept: '100200' }, dependents });
  const rows = (...pairs) => pairs.map((pair) => `${pair} medical`);
  expect(await listed(ledger, 'PPP8831')).toEqual(rows(`${OTHER} 02`, `${ID} 02`, `${OTHER} 01`, `${ID} 01`));
  expect(await listed(ledger, 'PPP8832', { dependents: 'children' })).toEqual(rows(`${ID} 01`, `${OTHER} 01`));
});
