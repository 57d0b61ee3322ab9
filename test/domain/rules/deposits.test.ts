import { expect, test } from 'vitest';
import { depositsOf, liabilitiesOf } from '../../../domain/rules/tax/deposits.js';
import { NO_MEASURES } from '../../../domain/rules/tax/tax-items.js';
import { namePartsOf, w2BoxesUnder } from '../../../domain/rules/tax/w2.js';
import { addDays, isWeekday } from '../../../domain/values/calendar/dates.js';
import { isTaxBusinessDay } from '../../../domain/values/calendar/tax-days.js';
import { dec } from '../../../domain/values/decimal.js';

test.each([
  ['2026', '01-01 01-19 02-16 04-16 05-25 06-19 07-03 09-07 10-12 11-11 11-26 12-25'],
  ['2027', '01-01 01-18 02-15 04-16 05-31 06-18 07-05 09-06 10-11 11-11 11-25 12-24 12-31'],
])("the District of Columbia's holidays in %s", (year, holidays) => {
  const days = Array.from({ length: 365 }, (_, day) => addDays(`${year}-01-01`, day));
  expect(days.filter((day) => isWeekday(day) && !isTaxBusinessDay(day)).map((day) => day.slice(5))).toEqual(
    holidays.split(' '),
  );
});

test.each([
  ['semiweekly', { '2026-01-16': '60000' }, ['2026-01-22']],
  ['semiweekly', { '2026-04-15': '100000' }, ['2026-04-17']],
  ['semiweekly', { '2026-07-02': '250000' }, ['2026-07-06']],
  // Wednesday and Thursday reach the threshold together, and Friday starts again.
  [
    'semiweekly',
    { '2026-03-04': '60000', '2026-03-05': '40000', '2026-03-06': '99999.99' },
    ['2026-03-06', '2026-03-06', '2026-03-11'],
  ],
  // Tuesday and Wednesday are in two periods.
  ['semiweekly', { '2026-03-03': '60000', '2026-03-04': '60000' }, ['2026-03-06', '2026-03-11']],
  // One period in two quarters.
  ['semiweekly', { '2026-09-30': '60000', '2026-10-01': '60000' }, ['2026-10-07', '2026-10-07']],
  // February 15 is a Sunday and the 16th a holiday. After a next-day deposit the employer is semiweekly.
  [
    'monthly',
    { '2026-01-30': '900', '2026-03-02': '100000', '2026-03-31': '900' },
    ['2026-02-17', '2026-03-03', '2026-04-03'],
  ],
])('%s deposits of %j', (schedule, days, due) => {
  const liabilities = Object.entries(days).map(([checkDate, tax]) => ({ checkDate, liability: dec(tax) }));
  expect(depositsOf(liabilities, schedule, dec('100000')).map((deposit) => deposit.due)).toEqual(due);
});

test('a day of Schedule B is never negative: a credit goes to later days, and then to earlier ones', () => {
  const fica = {
    oasdiEmployeePercent: '6.2',
    oasdiEmployerPercent: '6.2',
    medicarePercent: '1.45',
    addedMedicarePercent: '0.9',
  };
  const days = ['100', '-30', '50', '-45'].map((tax, at) => ({
    ...NO_MEASURES,
    addedWages: dec('0'),
    checkDate: `2026-01-0${at + 1}`,
    federalTax: dec(tax),
  }));
  expect(liabilitiesOf(days, fica).map(({ checkDate, liability }) => [checkDate, liability.toFixed(2)])).toEqual([
    ['2026-01-01', '75.00'],
  ]);
});

test.each([
  ['DE LA CRUZ,MARIA ELENA', ['MARIA', 'ELENA', 'DE LA CRUZ', '']],
  ['SAMPLE JR.,PAT', ['PAT', '', 'SAMPLE', 'JR']],
  ['Pat Q Sample, III', ['Pat', 'Q', 'Sample', 'III']],
  ['SAMPLE', ['', '', 'SAMPLE', '']],
])('the parts of %s', (name, parts) => expect(Object.values(namePartsOf(name))).toEqual(parts));

test('Roth contributions have box 12 codes of their own', () => {
  const gtns = [
    ['228', 'R', '403b'],
    ['230', 'D', '403b'],
    ['396', 'R', '457b'],
    ['394', 'D', '457b'],
  ].map(([gtn, type, limit]) => ({ gtn, type, limit }));
  const totals = { 'gtn:228': '1.00', 'gtn:230': '2.00', 'gtn:396': '4.00', 'gtn:394': '8.00' };
  expect(w2BoxesUnder(gtns)({ totals, openings: {} }, [])).toMatchObject({
    box12E: '1.00',
    box12BB: '2.00',
    box12G: '4.00',
    box12EE: '8.00',
  });
});
