import { describe, expect, test } from 'vitest';
import { csv, freshLedger, ID, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

/** Hired in January 2025, and moved to department 100200 in June. */
async function withHistory() {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-10T09:00' });
  await ledger.add('employees', { home_dept: '100200' }, { enteredAt: '2025-06-02T09:00' });
  return ledger;
}

const insertAt = (enteredAt) => ({ enteredAt, insert: true, reason: 'found late' });

describe('the guard', () => {
  test('a stamp between two entries is refused, naming both', async () => {
    const ledger = await withHistory();
    const [, , before, after] = await ledger.entries();
    const { code, faults } = await refusalOf(ledger.add('employees', { name: 'NEW' }, { enteredAt: '2025-03-01' }));
    expect(code).toBe('stamp-out-of-order');
    expect(faults[0].cause).toContain(
      `between DistributionSet at position ${before.position}, entered 2025-01-10T09:00:00-08:00, and EmployeeChanged at position ${after.position}, entered 2025-06-02T09:00:00-07:00`,
    );
  });

  test('it holds for every kind of command', async () => {
    const ledger = await withHistory();
    const early = { enteredAt: '2025-03-31' };
    await ledger.load('funds', 'fund\n1');
    await ledger.add('time', { code: 'AP', period_end: '2025-07-31', hours: '1' });
    const head = await ledger.head();
    const attempts = [
      () => ledger.add('employees', { name: 'BEFORE THE HIRE' }, { enteredAt: '2024-01-01' }),
      () => ledger.add('time', { code: 'AP', period_end: '2025-03-31', hours: '1' }, early),
      () => ledger.load('funds', 'fund\n2', early),
      () => ledger.pay('MO', '2025-03-31', early),
      () => ledger.withdraw({ employeeId: ID, all: true, ...early }),
    ];
    for (const attempt of attempts) expect((await refusalOf(attempt())).code).toBe('stamp-out-of-order');
    expect(await ledger.head()).toBe(head);
  });

  test('a stamped compute does not pass over someone who has since changed schedule', async () => {
    const ledger = await withHistory();
    await ledger.add('employees', { pay_schedule: 'BW' });
    expect((await refusalOf(ledger.pay('MO', '2025-06-30', { enteredAt: '2025-06-30' }))).code).toBe(
      'stamp-out-of-order',
    );
  });

  test("an equal stamp is accepted, and one employee's history does not hold back another's", async () => {
    const ledger = await withHistory();
    await ledger.add('employees', { home_dept: '100100' }, { enteredAt: '2025-06-02T16:00Z' });
    await ledger.hire({ id: OTHER, enteredAt: '2020-01-01' });
    expect((await ledger.showEmployee({ asOf: '2025-06-02T09:00' })).rows.map(({ homeDept }) => homeDept)).toEqual([
      '100100',
      '100100',
    ]);
  });

  test.each([
    ['2999-01-01', 'bad-stamp'],
    ['1969-06-01', 'bad-stamp'],
    ['2025-11-02T01:30', 'bad-value'],
  ])('the stamp %s is refused', async (enteredAt, code) => {
    const ledger = await withHistory();
    expect((await refusalOf(ledger.add('employees', { name: 'NEW' }, { enteredAt }))).code).toBe(code);
    expect(
      placesOf(await refusalOf(ledger.add('changes', { element: 'name', value: 'NEW', entered_at: enteredAt }))),
    ).toEqual([`2 entered_at ${enteredAt}`]);
  });

  test('a stamped command reads the control tables as of its stamp', async () => {
    const ledger = await withHistory();
    await ledger.load('departments', 'department,name\n100300,Third', { enteredAt: '2025-09-01' });
    await ledger.load('fica', 'year,medicare_percent\n2025,2', { enteredAt: '2025-09-01' });
    expect(
      placesOf(await refusalOf(ledger.add('employees', { home_dept: '100300' }, { enteredAt: '2025-07-01' }))),
    ).toEqual(['2 home_dept 100300']);
    await ledger.add('employees', { fica: 'M' }, { enteredAt: '2025-07-01' });
    await ledger.pay('MO', '2025-07-31', { enteredAt: '2025-07-31' });
    await ledger.pay('MO', '2025-08-31');
    expect((await ledger.pars()).map(({ deductions }) => deductions[0].amount)).toEqual(['72.50', '100.00']);
  });
});

describe('the change file and the PPP744 card', () => {
  const input = csv(`
    employee_id,element,value,entered_at
    ${ID},name,SECOND,2025-08-02T10:00:00
    ${ID},name,FIRST,7/1/2025 2:30 PM`);
  const stampsAfter = async (run) => {
    const ledger = await withHistory();
    await run(ledger);
    const entries = (await ledger.entries()).slice(4);
    expect((await run(ledger)).status).toBe('unchanged');
    return entries.map(
      ({ data, enteredAt, recordedAt }) =>
        `${data.fields.name} ${enteredAt === recordedAt ? 'now' : enteredAt.slice(0, 19)}`,
    );
  };
  const card =
    (overrides, options = {}) =>
    (ledger) =>
      ledger.run({ card: { content: `PPP744-SPEC${overrides}\n` }, input, ...options });

  test('each record has its own stamp, and a rerun adds nothing', async () => {
    expect(await stampsAfter((ledger) => ledger.import({ kind: 'changes', file: input }))).toEqual([
      'FIRST 2025-07-01T21:30:00',
      'SECOND 2025-08-02T17:00:00',
    ]);
  });

  test.each([
    ['neither override: the time of the run', card(''), ['FIRST now', 'SECOND now']],
    ['both: that date and time', card('250915083000'), ['FIRST 2025-09-15T15:30:00', 'SECOND 2025-09-15T15:30:00']],
    [
      "the time alone: each record's own",
      card('      083000'),
      ['FIRST 2025-07-01T21:30:00', 'SECOND 2025-08-02T17:00:00'],
    ],
    [
      'the date alone: that date, at the time of day of the run',
      card('250915', { enteredAt: '2025-12-01T11:22:33' }),
      ['FIRST 2025-09-15T18:22:33', 'SECOND 2025-09-15T18:22:33'],
    ],
  ])('%s', async (_, run, stamps) => {
    expect(await stampsAfter(run)).toEqual(stamps);
  });

  test.each([
    ['PPP744-SPEC251301', '12-17 (system entry date override) 251301'],
    ['PPP744-SPEC250915246000', '18-23 (system entry time override) 246000'],
    ['PPP744-SPEC251102013000', '18-23 (system entry time override) 013000'],
    ['PPP744-SPEC250915083000X', '24 X'],
    ['PPP999-SPEC', '1-11 (program id) PPP999-SPEC'],
  ])('the card %s is refused by column and field', async (content, place) => {
    const ledger = await withHistory();
    expect(placesOf(await refusalOf(ledger.run({ card: { content }, input })))).toEqual([place]);
  });

  test('a card is guarded like any stamp, and can insert', async () => {
    const ledger = await withHistory();
    const codes = [];
    for (const overrides of ['250301120000', '690101120000'])
      codes.push((await refusalOf(card(overrides)(ledger))).code);
    expect(codes).toEqual(['stamp-out-of-order', 'bad-stamp']);
    const unstamped = card('      000000', { input: [{ employee_id: ID, element: 'name', value: 'X' }] });
    expect(placesOf(await refusalOf(unstamped(ledger)))).toEqual(['2 entered_at']);
    await card('250301120000', { insert: true, reason: 'late' })(ledger);
    expect((await ledger.record({ asOf: '2025-03-01' })).name).toBe('SECOND');
  });
});

describe('insertion', () => {
  test('the review shows the record at the stamp and today; later entries win; known-at answers stay', async () => {
    const ledger = await withHistory();
    await ledger.load('departments', 'department,name\n100300,Third', { enteredAt: '2025-01-01' });
    const [, , previous, next] = await ledger.entries();
    const known = await ledger.showEmployee({ asOf: '2025-04-01' });
    const change = { home_dept: '100300', state_extra: '5', ssn: '000-10-0001' };
    const dry = await ledger.add('employees', change, { ...insertAt('2025-03-01T12:00'), dryRun: true });
    const { review } = await ledger.add('employees', change, insertAt('2025-03-01T12:00'));
    const reference = ({ position, type, enteredAt, actor }) => ({ position, type, enteredAt, actor });
    const lasting = [
      { field: 'ssn', before: null, after: '***-**-****' },
      { field: 'stateExtra', before: null, after: '5.00' },
    ];
    expect(review).toEqual([
      {
        employeeId: ID,
        enteredAt: '2025-03-01T20:00:00.000000Z',
        previousEntry: reference(previous),
        nextEntry: reference(next),
        atStamp: [{ field: 'homeDept', before: '100100', after: '100300' }, ...lasting],
        today: lasting,
      },
    ]);
    expect(dry.review).toEqual(review);
    expect([(await ledger.record({ asOf: '2025-04-01' })).homeDept, (await ledger.record()).homeDept]).toEqual([
      '100300',
      '100200',
    ]);
    expect(await ledger.showEmployee({ asOf: '2025-04-01', knownAt: known.position })).toEqual(known);
    expect((await ledger.entries()).slice(3).map(({ inserted, reason }) => [inserted, reason])).toEqual([
      [true, 'found late'],
      [false, null],
    ]);
    expect((await ledger.add('employees', change, insertAt('2025-03-01T12:00'))).events).toBe(0);
  });

  test("whether a row changes anything is judged at its stamp, not against today's record", async () => {
    const ledger = await withHistory();
    expect((await ledger.add('employees', { home_dept: '100100' }, insertAt('2025-03-01'))).events).toBe(0);
    expect((await ledger.add('employees', { home_dept: '100200' }, insertAt('2025-03-01'))).review[0].today).toEqual(
      [],
    );
  });

  test('it needs a reason, and is for EDB changes alone', async () => {
    const ledger = await withHistory();
    expect(
      (await refusalOf(ledger.add('employees', { name: 'X' }, { enteredAt: '2025-03-01', insert: true }))).cause,
    ).toMatch(/needs a reason/);
    expect((await refusalOf(ledger.load('funds', 'fund\n1', insertAt('2025-03-01')))).cause).toMatch(
      /only EDB changes/,
    );
  });

  test.each([
    [
      'appointments',
      { appointment: '10', end: '2025-04-30' },
      /once the later DistributionSet .* is outside appointment 10/,
    ],
    ['distributions', { distribution: '11', delete: 'Y' }, /distribution 11 has no/],
  ])('one that would make a later state invalid is refused: %s %j', async (kind, row, cause) => {
    const ledger = await withHistory();
    await ledger.add('distributions', { distribution: '11', end: '2025-12-31' }, { enteredAt: '2025-07-01' });
    expect((await refusalOf(ledger.add(kind, row, insertAt('2025-03-01')))).faults[0].cause).toMatch(cause);
  });

  test('it cannot move a balance that pay has since used, and recorded pay and its explanation stay', async () => {
    const ledger = await freshLedger();
    await ledger.hire({ appointment: { leave_code: 'A' }, enteredAt: '2025-01-10' });
    await ledger.add('deductions', { gtn: '351', amount: '100', balance: '500' }, { enteredAt: '2025-01-10' });
    await ledger.pay('MO', '2025-03-31', { enteredAt: '2025-03-31' });
    const recorded = async () => [await ledger.pars(), (await ledger.explain({ employeeId: ID, par: 1 })).rows];
    const before = await recorded();
    const used = [
      ['balances', { balance: 'vacation', amount: '10' }],
      ['balances', { balance: 'oasdi', year: '2025', amount: '10' }],
      ['deductions', { gtn: '351', balance: '50' }],
    ];
    for (const [kind, row] of used)
      expect((await refusalOf(ledger.add(kind, row, insertAt('2025-02-01')))).faults[0].cause).toMatch(
        /PAR 1.* has since used this balance/,
      );
    await ledger.add(
      'balances',
      [
        { balance: 'comp', amount: '10' },
        { balance: 'fwt', year: '2024', amount: '10' },
      ],
      insertAt('2025-02-01'),
    );
    await ledger.add('distributions', { distribution: '11', rate: '9000' }, insertAt('2025-02-01'));
    expect(await recorded()).toEqual(before);
    expect([(await ledger.balances()).hours.comp, (await ledger.verify()).ok]).toEqual(['10.000000', true]);
  });

  test('a snapshot that falls among entries of one stamp loses none of them after an insertion', async () => {
    const ledger = await withHistory();
    await ledger.add(
      'changes',
      Array.from({ length: 20 }, (_, n) => ({ element: 'mcb', value: String(n + 1), entered_at: '2025-07-01' })),
    );
    await ledger.add('employees', { name: 'LATER' }, { enteredAt: '2025-08-01' });
    await ledger.add('employees', { state_extra: '5' }, insertAt('2025-03-01'));
    expect(await ledger.record({ asOf: '2025-07-15' })).toMatchObject({
      mcb: '20.00',
      stateExtra: '5.00',
      name: 'SAMPLE,PAT',
    });
  });
});
