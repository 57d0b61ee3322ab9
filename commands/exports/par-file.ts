import { PAY_TYPE_CODES } from '../../domain/forms/layouts/common.js';
import { type Layout, line, type Values, written } from '../../domain/forms/layouts/layout.js';
import { PAR_FILE } from '../../domain/forms/layouts/par-file.js';
import { derived } from '../../domain/values/collections.js';
import { negated } from '../../domain/values/decimal.js';
import { type Paid, type Person, paysIn } from '../core/readers/pays.js';
import { yearAfter } from '../core/readers/totals-after.js';
import type { Export } from './export.js';

const CONTROL_NUMBERS = 1000;
const [KEY_FIELDS, NUMBERED_FIELDS] = [6, 8];

const fieldsOf = (layout: Layout, from: number, to?: number): Layout => ({
  ...layout,
  fields: layout.fields.slice(from, to),
});
const PAR_KEY = fieldsOf(PAR_FILE.employee, 0, KEY_FIELDS);
const segmentOf = derived((layout: Layout) => ({
  number: fieldsOf(layout, KEY_FIELDS, NUMBERED_FIELDS),
  rest: fieldsOf(layout, NUMBERED_FIELDS),
}));

function recordsOf(person: Person, paid: Paid): string[] {
  const [{ employeeId, view }, { data: par, position }] = [person, paid];
  const { controlNumber, homeDept, checkDate, checkNumber, net, taxYear, periodEnd, cycle } = par;
  const then = view.narrowed({ knownAt: position });
  const { total, fwt, state, oasdi, medicare, retirement } = yearAfter(person, paid);
  const dollars = par.deductions.flatMap(({ gtn, declined, suspense = [] }) => [
    ...(declined ? [{ gtn, balance: 'D', change: negated(declined) }] : []),
    ...suspense.map(({ amount }) => ({ gtn, balance: 'S', change: amount })),
  ]);
  const deductions = par.deductions.filter(({ amount }) => amount !== '0.00');
  const key = {
    employeeId,
    control: controlNumber % CONTROL_NUMBERS,
    periodEnd,
    cycle,
    payType: PAY_TYPE_CODES[par.payType],
  };
  // Every record starts with the same fields, which are written once.
  const start = written(PAR_KEY, key, employeeId);
  const records = (layout: Layout, all: readonly object[]): string[] =>
    all.map((values, index) => {
      const numbered = written(segmentOf(layout).number, { sequence: index + 1 });
      return start + numbered + line(segmentOf(layout).rest, values as Values, employeeId);
    });
  const fixed = {
    // The name as it was when paid, so that a PAR is the same in every file that holds it.
    ...{ controlNumber, name: then.employee(employeeId)?.elements.name, homeDept, checkDate, checkNumber, net },
    ...par.grosses,
    hoursRecords: par.leave.length,
    dollarsRecords: dollars.length,
    earningsRecords: par.earnings.length,
    deductionRecords: deductions.length,
    workRecords: par.transactions.length,
    yearToDateRecords: 1,
  };
  return [
    records(PAR_FILE.employee, [fixed]),
    records(PAR_FILE.hours, par.leave),
    records(PAR_FILE.dollars, dollars),
    records(
      PAR_FILE.earnings,
      par.earnings.map((earnings) => ({ ...earnings, earnedTo: earnings.periodEnd })),
    ),
    records(PAR_FILE.deductions, deductions),
    records(
      PAR_FILE.work,
      par.transactions.map((transaction) => ({ transaction })),
    ),
    records(PAR_FILE.yearToDate, [{ taxYear, total, fwt, state, oasdi, medicare, retirement }]),
  ].flat();
}

export const parFile: Export = {
  summary: 'The sequential PAR file',
  period: 'month or check date',
  secrets: false,
  *records(making) {
    const { period, month, settings } = making;
    yield line(PAR_FILE.control, {
      employeeId: '000000000',
      periodEnd: month.end,
      sequence: 1,
      location: settings.campus,
      period,
    });
    for (const person of paysIn(making, period)) for (const paid of person.pays) yield* recordsOf(person, paid);
    return {};
  },
};
