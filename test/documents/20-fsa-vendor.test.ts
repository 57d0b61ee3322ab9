import { expect, test } from 'vitest';
import { columns, exported } from '../support/files.js';
import { freshLedger, ID } from '../support/ledger.js';

const HEALTH = { plan: 'health', year: '2026' };

async function elected(employee = {}) {
  const ledger = await freshLedger();
  const enteredAt = '2025-12-01';
  await ledger.hire({ employee: { ssn: '111223333', ...employee }, enteredAt });
  await ledger.add('fsa', { ...HEALTH, election: '1200', effective: '2026-01-01' }, { enteredAt });
  const file = (half, at, month = '2026-01') => exported(ledger, 'fsa', { month, half, enteredAt: at });
  return {
    ...ledger,
    file,
    codes: async (...asked) => (await file(...asked)).lines.map((line) => columns(line, 21, 22)),
  };
}

test.each([
  ['A', 'DANR'],
  ['P', 'UCOP'],
  ['M', '03M'],
  ['', '03C'],
])('location indicator %j gives Division %s, on 60 and on 61', async (indicator, division) => {
  const ledger = await elected();
  await ledger.load('departments', `department,location_indicator\n100100,${indicator}`);
  await ledger.add('deductions', { gtn: '335', amount: '100' });
  await ledger.pay('MO', '2025-12-31', { checkDate: '2026-01-02' });
  const { lines } = await ledger.file('1', undefined);
  expect(lines.map((line) => `${columns(line, 21, 22)} ${columns(line, 106, 155).trim()}`)).toEqual([
    `60 ${division}`,
    `61 ${division}`,
  ]);
});

test('a 60 has the EIN, the names, the employee number, the class and the relationship', async () => {
  const ledger = await elected({ name: 'SAMPLE,PAT Q', EDB0445: 'TX', EDB0446: 'C' });
  const fields = [
    ['94-3067788', 20],
    ['60', 2],
    ['SAMPLE', 20],
    ['PAT', 20],
    ['Q', 1],
    ['111223333', 22],
    [ID, 20],
    ['03C', 50],
    ['TXC', 25],
    ['E', 1],
  ] as const;
  expect(columns((await ledger.file('1', '2026-01-16')).text, 1, 181)).toBe(
    fields.map(([text, width]) => text.padEnd(width)).join(''),
  );
});

test('an employee with no SSN is named', async () => {
  const { warnings } = await (await elected({ ssn: '' })).file('1', '2026-01-16');
  expect(warnings).toMatchObject([{ employeeId: ID, cause: expect.stringContaining('blank SSN') }]);
});

test('a deleted election sends one 67', async () => {
  const ledger = await elected();
  await ledger.add('fsa', { ...HEALTH, delete: 'Y' }, { enteredAt: '2026-01-20' });
  expect([await ledger.codes('2', '2026-02-01'), await ledger.codes('1', '2026-02-16', '2026-02')]).toEqual([
    ['67'],
    [],
  ]);
});

test.each([
  ['1', '2'],
  ['2', '1'],
])(
  'a change is in half %s, which was issued first, and not in half %s; a reissue has it again',
  async (first, second) => {
    const ledger = await elected();
    await ledger.add('fsa', { ...HEALTH, election: '1500' }, { enteredAt: '2026-01-20' });
    const sent = [await ledger.codes(first, '2026-02-01'), await ledger.codes(second, '2026-02-02')];
    await ledger.add('employees', { federal_extra: '5' }, { enteredAt: '2026-02-03' });
    expect([...sent, await ledger.codes(first, '2026-02-04')]).toEqual([['60'], [], ['60']]);
  },
);

test('a change after its half was issued goes in the next, and both files come back by their ids', async () => {
  const ledger = await elected();
  const first = await ledger.file('1', '2026-01-16');
  await ledger.add('fsa', { ...HEALTH, election: '1500' }, { enteredAt: '2026-01-20' });
  const second = await ledger.file('2', '2026-02-01');
  expect([first.lines.length, second.lines.length]).toEqual([1, 1]);
  for (const { id, text } of [first, second]) expect((await exported(ledger, undefined, { id })).text).toBe(text);
});
