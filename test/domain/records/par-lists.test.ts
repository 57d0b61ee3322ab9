import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePayload, payloadOf } from '../../../domain/records/log/events.js';
import { LISTED_FIELDS, LISTED_INPUTS } from '../../../domain/records/log/par-lists.js';
import { freshLedger, inDatabase } from '../../support/ledger.js';

const PAGE = readFileSync('docs/internals/format.md', 'utf8').split('## A PAR as stored')[1].split('\n## ')[0];

const FRAME = {
  ...{ controlNumber: 1, payType: 'rush', cycle: 'XX', periodEnd: '2026-01-31', checkDate: '2026-02-02' },
  ...{ taxYear: '2026', planYear: '2025', decidedAt: 9, homeDept: '100100', paySchedule: 'MO', net: '78.00' },
  grosses: { total: '100.00', fwt: '100.00', state: '100.00', oasdi: '0.00', medicare: '0.00', retirement: '0.00' },
  transactions: [8],
};
const NAMED = {
  ...FRAME,
  grossInputs: { fica: 'N', retirement: 'N' },
  earnings: [
    {
      ...{ sequence: 1, code: 'AP', dos: 'HON', title: '4722', fau: 'F', rate: '100.00', rateCode: 'B', hours: '0.00' },
      ...{ percent: '0.0000', derivedPercent: '0.0000', gross: '100.00', periodEnd: '2026-01-31', schedule: 'MO' },
      ...{ transaction: 8, uncovered: true, working: { rule: 'reported-amount' } },
    },
  ],
  deductions: [
    { gtn: '014', type: 'D', amount: '22.00', working: { rule: 'federal-supplemental', percent: '22' } },
    { gtn: '351', type: 'D', amount: '0.00', working: { rule: 'monthly', share: 'none' }, declined: '0.00' },
  ],
  leave: [{ balance: 'sick', hours: '1.000000', working: { rule: 'sick-accrued', appointment: '10', leaveCode: 'B' } }],
  premiumBase: [{ periodEnd: '2026-01-31', gross: '100.00', hours: '0.00' }],
  ucrs: { month: '2026-02', serviceCredit: '0.0000', plans: [{ plan: '05', amount: '1.00' }] },
};
const LISTED = {
  ...FRAME,
  grossInputs: ['N', null, null, 'N'],
  earnings: [
    [
      ...[1, 'AP', 'HON', '4722', 'F', '100.00', 'B', '0.00', '0.0000', '0.0000', '100.00', '2026-01-31', 'MO'],
      ...[null, null, ['reported-amount'], { transaction: 8, uncovered: true }],
    ],
  ],
  deductions: [
    ['014', 'D', '22.00', ['federal-supplemental', { percent: '22' }]],
    ['351', 'D', '0.00', ['monthly', null, 'none'], { declined: '0.00' }],
  ],
  leave: [['sick', '1.000000', ['sick-accrued', '10', 'B']]],
  premiumBase: [['2026-01-31', '100.00', '0.00']],
  ucrs: ['2026-02', '0.0000', [['05', null, '1.00']]],
};

const stored = (data) => payloadOf({ type: 'EmployeePaid', data });
const read = (version, payload) => decodePayload('EmployeePaid', version, JSON.stringify(payload));

test('a PAR is stored in lists, and both versions read as the same PAR', () => {
  expect(JSON.parse(stored(NAMED))).toStrictEqual(LISTED);
  expect([read(1, NAMED).right, read(2, LISTED).right]).toStrictEqual([NAMED, NAMED]);
});

test('a working comes back whole and in its order, whichever inputs it has', () => {
  const rules = fc.constantFrom(...Object.keys(LISTED_INPUTS), 'keyed');
  const names = fc.constantFrom(...Object.values(LISTED_INPUTS).flat(), 'other', 'constructor');
  const inputs = fc.dictionary(names, fc.option(fc.string(), { nil: undefined }));
  fc.assert(
    fc.property(rules, inputs, (rule, given) => {
      const par = { ...NAMED, deductions: [{ ...NAMED.deductions[0], working: { ...given, rule } }] };
      const { working } = read(2, JSON.parse(stored(par))).right.deductions[0];
      expect(JSON.stringify(working)).toBe(JSON.stringify({ rule, ...given }));
    }),
    { seed: 4, numRuns: 1000 },
  );
});

test.each([
  ['is too short', ['014', 'D']],
  ['is too long', ['014', 'D', '22.00', ['keyed'], '0.00']],
  ['gives an amount twice', ['014', 'D', '22.00', ['keyed'], { amount: '0.00' }]],
  ['has an amount as a number', ['014', 'D', 22, ['keyed']]],
  ['has an input with no name', ['014', 'D', '22.00', ['keyed', '22']]],
  ['has no formula', ['014', 'D', '22.00', []]],
  ['is of the other version', NAMED.deductions[0]],
  ['is null', null],
])('a line that %s makes the event unreadable', (_, line) => {
  expect(read(2, { ...LISTED, deductions: [line] }).left).toMatch(
    /^its payload is not a valid EmployeePaid \(at deductions/,
  );
});

test('the format page gives every list in its order', () => {
  const namesIn = (cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => name);
  const rows = [...PAGE.matchAll(/^\| (`.+?)\|(.+)\|$/gm)];
  const given = rows.flatMap(([, whose, names]) => namesIn(whose).map((name) => [name, namesIn(names)]));
  expect(Object.fromEntries(given)).toEqual({ ...LISTED_FIELDS, ...LISTED_INPUTS });
});

test("the format page's query reads the deductions of both versions", async () => {
  const ledger = await freshLedger();
  const rows = inDatabase(ledger.folder, (db) => {
    const insert = db.prepare("INSERT INTO events VALUES (?, '', '', 'EmployeePaid', ?, '', '', '', '', ?)");
    insert.run(90001, 1, JSON.stringify(NAMED));
    insert.run(90002, 2, stored(NAMED));
    return db
      .prepare(/```sql(.+?)```/s.exec(PAGE)[1])
      .raw()
      .all();
  });
  expect(rows).toEqual([
    [90001, '014', '22.00'],
    [90001, '351', '0.00'],
    [90002, '014', '22.00'],
    [90002, '351', '0.00'],
  ]);
});
