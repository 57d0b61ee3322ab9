import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gridOf } from '../../adapters/web/forms/pasted.js';
import { FILE_LAYOUTS } from '../../domain/forms/layouts/file-layouts.js';
import { readRecords } from '../../domain/forms/layouts/read-records.js';
import { readInstant } from '../../domain/values/calendar/instants.js';
import { readNumber } from '../../domain/values/fields/numbers.js';
import { asIsoTime, readDate } from '../../domain/values/fields/written-dates.js';
import { RefusedError } from '../../domain/values/refusal.js';
import { holds, madeOf, mutated, SEEDED } from '../support/fuzzing.js';
import { freshLedger } from '../support/ledger.js';

/** The calendar's own test, apart from the ledger's. */
const exists = (date) => /^\d{4}-\d\d-\d\d$/.test(date) && new Date(`${date}T00:00Z`).toISOString().startsWith(date);
const refusedOrDone = (error) => expect(error).toBeInstanceOf(RefusedError);

test('a number in any dress is read as itself', () =>
  holds(
    fc.bigInt(1n, 10n ** 12n),
    fc.constantFrom(['', '.'], [',', '.'], ['.', ','], [' ', ','], ["'", '.']),
    fc.constantFrom('N', '$N', '+N', 'N USD', '-N', '(N)', '($N)', 'N-', '-$N', '$-N', '\u2212N'),
    (cents, [group, point], dress) => {
      const plain = new Big(String(cents)).div(100).toFixed(2);
      const text = dress.replace('N', () => plain.replace('.', point).replace(/\B(?=(\d{3})+\D\d\d$)/g, group));
      expect(readNumber(text, point).right.value.toFixed(2)).toBe(/[-(\u2212]/.test(dress) ? `-${plain}` : plain);
    },
  ));

test('any text is refused, or read as a number with the same digits', () =>
  holds(
    fc.oneof(
      madeOf("0011259.,,.-()$% 'eE+\u0663", 9),
      mutated(fc.constantFrom('$1,234.50', '(50.00)', '1.234,5-'), '01.,-( e'),
    ),
    fc.constantFrom('.', ',', 'mixed', 'unclear'),
    (text, mark) => {
      const { right, left } = readNumber(text, mark);
      const digits = (each) => each.replace(/\D/g, '').replace(/^0+|0+$/g, '');
      expect(right ? digits(right.value.toFixed()) : left.remedy).toEqual(right ? digits(text) : expect.any(String));
    },
  ));

test('a date written any way is read as itself', () =>
  holds(fc.integer({ min: 0, max: 36_000 }), (days) => {
    const date = new Date(Date.UTC(1947, 0, 1 + days));
    const iso = date.toISOString().slice(0, 10);
    const [y, m, d] = iso.split('-');
    const name = date.toLocaleString('en', { month: 'short', timeZone: 'UTC' });
    // January 1, 1947 is Excel's day 17168.
    const ways = [
      iso,
      `${+m}/${+d}/${y}`,
      `${m}/${d}/${y.slice(2)}`,
      `${d}.${m}.${y}`,
      `${d}-${name}-${y.slice(2)}`,
      String(17168 + days),
    ];
    expect(ways.map((text) => readDate(text, undefined, 2046).right)).toEqual(ways.map(() => iso));
    expect(readDate(`${d}/${m}/${y}`, 'day first', 2046).right).toBe(iso);
  }));

test('any text is refused, or read as a date or instant that exists', () =>
  holds(
    mutated(
      fc.constantFrom(
        '2024-02-29',
        '2/28/23',
        '31.12.1999',
        '30-Jan-15',
        '42087',
        '3/24/2015 2:30 PM',
        '2026-03-08T02:30',
        '0001-01-01T00:00+14:00',
        '9999-12-31',
      ),
      '01239/-.: TZa',
    ),
    fc.constantFrom(undefined, 'day first', 'month first', 'mixed'),
    (text, order) => {
      const date = readDate(text, order, 2046).right;
      const instant = readInstant(asIsoTime(text, order, 2046).right ?? text, 'America/Los_Angeles').right;
      expect([date, instant?.slice(0, 10)].filter((each) => each && !exists(each))).toEqual([]);
    },
  ));

const LAYOUTS = Object.values(FILE_LAYOUTS).flatMap((layouts) => layouts.map((layout) => ({ layout, layouts })));
const PICTURES = [
  ...new Map(LAYOUTS.flatMap(({ layout }) => layout.fields.map(({ picture }) => [picture.shown, picture]))).values(),
].filter(({ constant, shown }) => !constant && shown !== 'spaces');

test('whatever a fixed-width field is read as can be written, and reads the same again', () =>
  holds(fc.constantFrom(...PICTURES), madeOf('00001112239{}AJR -.\xE9', 40), (picture, noise) => {
    const value = picture.read(noise.padStart(picture.length, '01').slice(0, picture.length));
    if (typeof value === 'string') expect(picture.read(picture.write(value))).toBe(value);
  }));

test('a damaged fixed-width file is refused by row, or read in whole records, however it arrives in pieces', () => {
  const blank = ({ fields }) => fields.map(({ picture }) => picture.blank).join('');
  const file = fc
    .constantFrom(...LAYOUTS)
    .chain(({ layout, layouts }) =>
      fc.tuple(
        fc.constant(layouts),
        mutated(fc.constant(`${blank(layout)}\n`.repeat(2)), '019A{ \n\r\0\xFF'),
        fc.nat(200),
      ),
    );
  holds(file, ([layouts, text, at]) => {
    const read = (pieces) => {
      try {
        return Array.from(readRecords('file', layouts, pieces), (record) => record.text);
      } catch (error) {
        refusedOrDone(error);
        return error.refusal.faults[0].row;
      }
    };
    const whole = read([text]);
    expect(read([text.slice(0, at), text.slice(at)])).toEqual(whole);
    if (Array.isArray(whole)) expect(whole.join('').replace(/[\r\n]/g, '')).toBe(text.replace(/[\r\n]/g, ''));
    else expect(whole).toBeGreaterThan(0);
  });
});

test('a damaged card, deck or transaction file is run or refused, and never crashes', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.pay('MO', '2026-04-30');
  const damaged = (...samples) =>
    mutated(fc.constantFrom(...samples), '0139ADX -\n\t\u00E9\u{1F4B5}').map((content) => ({ content }));
  const input = { content: 'employee_id,element,value\n900000001,federal_extra,5' };
  const cards = [
    'A01109 130000000457-B MAC UNDER50',
    'A38  CTLGTNLBL  39924Tax Defer-457 %',
    'PPP641-SPEC 101 102 103 104',
    'PPP946-SPECALL         T123002022826',
    'PPP561-SPEC018561',
    'PPP465-SPECD04302026MO',
    'UCSSIMNT-SPECD\nEPI',
  ];
  const runs = fc.oneof(
    damaged(...cards).map((card) => ['run', { card, dryRun: true }]),
    damaged('PPP744-SPEC251102013000').map((card) => ['run', { card, input, dryRun: true }]),
    damaged('PPP535-SPEC\nA01 Grants\nA01F 20000- 29999\nA02L3404918\nA03MAA').map((selection) => [
      'report',
      { name: 'PPP5302', month: '2026-05', selection },
    ]),
    damaged('   900000001SP          9900000427000900001       C SAMPLE CREDIT UNION', '   900000001PD').map((file) => [
      'directDeposit',
      { file, dryRun: true },
    ]),
  );
  const outcomes = new Set();
  const property = fc.asyncProperty(runs, async ([name, given]) => {
    await ledger[name](given).then(() => outcomes.add('run'), refusedOrDone);
  });
  await fc.assert(property, SEEDED);
  expect(outcomes.has('run')).toBe(true);
});

test('cells that a spreadsheet copies are pasted as they were', () =>
  holds(
    fc.array(fc.array(madeOf('a1,"\t\n', 4), { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 4 }),
    fc.constantFrom('\n', '\r\n'),
    (lines, end) => {
      const cells = lines.map((line) => line.map((cell) => `x${cell}x`));
      const quoted = (cell) => (/["\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
      expect(gridOf(cells.map((line) => line.map(quoted).join('\t') + end).join(''))).toEqual(cells);
    },
  ));
