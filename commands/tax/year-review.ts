import * as E from 'fp-ts/lib/Either.js';
import { computeSubject } from '../../domain/records/log/subjects.js';
import type { TableRow } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { ficaDifference } from '../../domain/rules/tax/fica-adjustment.js';
import { totalMeasures } from '../../domain/rules/tax/tax-items.js';
import { employerIn } from '../../domain/rules/tax/thresholds.js';
import { hasAmounts } from '../../domain/rules/tax/w2.js';
import { employerFaults, statementDoubts, statementFaults } from '../../domain/rules/tax/w2-edits.js';
import { dateOf, type IsoDate, yearOf } from '../../domain/values/calendar/dates.js';
import type { Schedule } from '../../domain/values/calendar/pay-periods.js';
import { defaultCheckDate, periodsOver } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { earlier } from '../../domain/values/collections.js';
import { add, decOrZero, isPositive, isZero, money, sum, ZERO } from '../../domain/values/decimal.js';
import type { Complaint, Fault } from '../../domain/values/refusal.js';
import { counted } from '../../domain/values/refusal.js';
import { paymentMarks } from '../../projections/payment-marks.js';
import { waiting } from '../../projections/waiting.js';
import { isPastYear } from '../core/closed-years.js';
import type { CommandContext } from '../core/declarations.js';
import { entryYearOf } from '../core/declarations.js';
import { exposureOf } from '../core/readers/books.js';
import { PaymentReader } from '../core/readers/payments.js';
import type { PersonYear } from '../core/readers/tax-year.js';
import { w2Reader, yearsIn } from '../core/readers/tax-year.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';

/** What is unfinished in one employee's pay. */
function* payFindings(person: PersonYear, year: string, reader: PaymentReader): Iterable<Complaint> {
  const { view, subject, employeeId, pars, openings } = person;
  const queued = view
    .state<readonly Waiting[]>(waiting, subject)
    .filter(({ periodEnd }) => yearOf(periodEnd) <= Number(year));
  if (queued.length > 0)
    yield {
      cause: `${counted(queued.length, 'transaction')} for the year's periods not paid`,
      remedy: 'pay or withdraw them; a later check counts in its own year',
    };
  if (exposureOf(view, employeeId)?.reviewed === false)
    yield { cause: 'retro has not looked at a backdated change', remedy: 'run retro' };
  if ([openings.fwt, openings.oasdi, openings.medicare].some((amount) => !isZero(decOrZero(amount))))
    yield {
      cause: 'the W-2 includes opening balances, which are in no quarter of this ledger',
      remedy: "add the earlier system's returns when you tie the W-2s to the 941s",
    };
  if (!view.has(paymentMarks, subject)) return;
  const book = reader.whole(person);
  const isOfYear = (number: number): boolean => pars.some(({ controlNumber }) => controlNumber === number);
  const owed = sum(book.debts.all, ({ par, left }) => (par.taxYear === year ? left : ZERO));
  if (isPositive(owed))
    yield {
      cause: `${money(owed)} is still owed back on the year's pay or its FICA`,
      remedy: 'collect it before filing: wages that are not repaid in their year are still taxable in it',
    };
  for (const { par, toReplace } of book.payments)
    if (isOfYear(par) && isPositive(toReplace))
      yield {
        cause: `${money(toReplace)} came back and has not been paid again`,
        remedy: `replace ${employeeId} --par ${par}`,
      };
}

/** A cycle that was computed in the year, and not for each period that is paid in it. */
function* missingComputes(view: View, year: string, firstEnds: ReadonlyMap<Schedule, IsoDate>): Iterable<Complaint> {
  for (const [cycle, first] of firstEnds) {
    const missing = [...periodsOver(cycle, { begin: first, end: dateOf(Number(year), 12, 31) })].filter(
      ({ end }) =>
        yearOf(defaultCheckDate(cycle, end)) === Number(year) &&
        standingEntries(view, computeSubject(cycle, end), ['ComputeCompleted']).length === 0,
    );
    if (missing[0])
      yield {
        cause: `${counted(missing.length, `${cycle} period`)} due in the year not computed, the first ending ${missing[0].end}`,
        remedy: 'compute what is still to be paid in the year',
      };
  }
}

/** All that is wrong or unfinished in a year. */
export function reviewYear(year: string, fica: TableRow<'fica'>, context: CommandContext): Fault[] {
  const { current: view, progress, settings, vault } = context;
  const employer = employerIn(view.tables);
  const findings: Fault[] = E.isRight(employer)
    ? employerFaults(employer.right)
    : [{ cause: employer.left.cause, remedy: employer.left.remedy }];
  if (Number(year) >= entryYearOf(context))
    findings.push({
      cause: `${year} has not ended`,
      remedy: 'undo the close if its pay is still to be made or corrected',
    });
  const [boxesOf, reader] = [w2Reader(view, year), new PaymentReader(view, settings)];
  const [holders, firstEnds] = [new Map<string, EmployeeId>(), new Map<Schedule, IsoDate>()];
  for (const person of yearsIn({ view, progress }, year)) {
    const {
      employeeId,
      employee: { elements },
    } = person;
    const statement = { employeeId, elements, ssn: elements.ssn && vault.open(elements.ssn), boxes: boxesOf(person) };
    if (hasAmounts(statement.boxes))
      findings.push(...statementFaults(statement, year), ...statementDoubts(statement, holders));
    const difference = ficaDifference(person, view.tables, fica, isPastYear(year, context));
    if (difference) {
      const { oasdiWages, medicareWages, oasdiTax, medicareTax } = totalMeasures(difference.parts);
      findings.push({
        employeeId,
        cause: `FICA needs a change of ${money(oasdiWages)} in OASDI wages, ${money(medicareWages)} in Medicare wages and ${money(add(oasdiTax, medicareTax))} in the employee's tax`,
        remedy: `adjust-fica ${employeeId} --year ${year}`,
      });
    }
    for (const finding of payFindings(person, year, reader)) findings.push({ employeeId, ...finding });
    for (const { payType, cycle, periodEnd } of person.pars)
      if (payType === 'current' && cycle !== 'XX') firstEnds.set(cycle, earlier(periodEnd, firstEnds.get(cycle)));
  }
  return [...findings, ...missingComputes(view, year, firstEnds)];
}
