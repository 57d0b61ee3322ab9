import * as E from 'fp-ts/lib/Either.js';
import { isParFile } from '../../../domain/forms/layouts/par-file.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { decOrZero } from '../../../domain/values/decimal.js';
import { dollars } from '../../../domain/values/fields/columns.js';
import { refuse } from '../../../domain/values/refusal.js';
import { type QueryContext, query } from '../../core/declarations.js';
import { isoDate, optional, positional, sheet, toggle, value, yearMonth } from '../../core/parameters.js';
import { paysIn } from '../../core/readers/pays.js';
import { readingOf, SHEET_PARAMETERS } from '../../core/sheet-command.js';
import { differencesOf, type PayDifference, type Terms, totalsByCause } from './differences.js';
import { type Amounts, addTo, type TheirPay, theirPayIn } from './their-pay.js';

function ourPay({ periods, takes }: TheirPay, context: QueryContext): Map<EmployeeId, Amounts> {
  const people = new Map<EmployeeId, Amounts>();
  // A month has all of its check dates.
  for (const period of periods.filter((own) => !periods.some((other) => other !== own && own.startsWith(other))))
    for (const { employeeId, pays } of paysIn(context, period))
      for (const { data } of pays.filter((paid) => takes(paid.data.checkDate))) {
        const amounts = people.get(employeeId) ?? new Map();
        people.set(employeeId, amounts);
        addTo(amounts, 'gross', data.grosses.total);
        addTo(amounts, 'net', data.net);
        for (const { gtn, amount } of data.deductions) addTo(amounts, gtn, amount);
      }
  return people;
}

function* differences(theirs: TheirPay, terms: Terms, context: QueryContext): Iterable<PayDifference> {
  const [{ view }, ours] = [context, ourPay(theirs, context)];
  for (const employeeId of [...new Set([...ours.keys(), ...theirs.people.keys()])].sort()) {
    if (!view.sees(employeeSubject(employeeId))) continue;
    const name = view.employee(employeeId)?.elements.name ?? null;
    yield* differencesOf(
      { employeeId, name, ours: ours.get(employeeId), theirs: theirs.people.get(employeeId) },
      terms,
    );
  }
}

const { dates: _, ...READING } = SHEET_PARAMETERS;

export const comparePay = query({
  name: 'compare-pay',
  summary: "A parallel run: where a month's pay differs from another system's, by employee and item",
  example: 'compare-pay other-system.csv --month 2026-01 --tolerance 0.01',
  role: 'auditor',
  subsystem: 'PI',
  parameters: {
    file: positional({
      ...sheet('a PAR file, or a table with the columns employee_id, item (gross, net or a GTN) and amount'),
      isFixedWidth: isParFile,
    }),
    month: yearMonth('the month of the check dates'),
    checkDate: optional(isoDate('only the pay of this check date')),
    tolerance: optional(value('AMOUNT', 'leave out differences of up to this many dollars (default 0)', dollars)),
    byCause: toggle('give only the totals of each cause and item'),
    ...READING,
  },
  ask(asked, context) {
    const { file, month, checkDate, tolerance, byCause } = asked;
    if (checkDate && !checkDate.startsWith(month))
      return refuse('bad-value', `--check-date ${checkDate} is not in --month ${month}`, 'correct one of them');
    const reading = readingOf(asked, Number(context.thisYear()), context.view);
    return E.map((theirs: TheirPay): Iterable<PayDifference> => {
      const isEmployers = (gtn: string): boolean => context.view.tables('gtn').get(gtn)?.type === 'C';
      const rows = differences(theirs, { items: theirs.items, tolerance: decOrZero(tolerance), isEmployers }, context);
      return byCause ? totalsByCause(rows) : rows;
    })(theirPayIn({ ...file, reading }, checkDate ?? month, reading.year));
  },
});
