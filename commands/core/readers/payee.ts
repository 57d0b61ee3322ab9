import * as E from 'fp-ts/lib/Either.js';
import { isOnScheduleAround, schedulesEver } from '../../../domain/records/employee/dated.js';
import type { Employee } from '../../../domain/records/employee/record.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Balances, PeriodPay, YearToDate } from '../../../domain/records/pay/balances.js';
import { reopenedIn } from '../../../domain/records/pay/balances.js';
import { Findings } from '../../../domain/records/tables/findings.js';
import type { Tables } from '../../../domain/records/tables/tables.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import { dueIn, recordFor } from '../../../domain/rules/compute/pay-employee.js';
import { standing } from '../../../domain/rules/corrections/cancellation.js';
import { withElectionsOf } from '../../../domain/rules/deductions/elections.js';
import type { PayRun } from '../../../domain/rules/deductions/pay-run.js';
import type { Payee } from '../../../domain/rules/earnings/payee.js';
import { isFresh } from '../../../domain/rules/retro/review.js';
import { ALWAYS, type IsoDate } from '../../../domain/values/calendar/dates.js';
import { periodsOver } from '../../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { counted } from '../../../domain/values/refusal.js';
import { balances, yearToDate } from '../../../projections/balances.js';
import { payPeriods } from '../../../projections/par-history.js';
import { retroExposure } from '../../../projections/retro-exposure.js';
import { waiting } from '../../../projections/waiting.js';
import { recordIn, type View } from '../view.js';
import { booksOf, exposureOf, reviewing } from './books.js';

/** Where one employee's state is read. `states` may have it at hand sooner than the view does. */
export interface Sources {
  readonly view: View;
  readonly states?: Pick<View, 'state'>;
  readonly tables: Tables;
}

export function loadPayee(
  employeeId: EmployeeId,
  employee: Employee,
  taxYear: string,
  { view, states = view, tables }: Sources,
): Payee {
  const subject = employeeSubject(employeeId);
  const periodPay = (periodEnd: IsoDate): PeriodPay => states.state<PeriodPay>(payPeriods, subject, periodEnd);
  return {
    employeeId,
    employee,
    balances: states.state<Balances>(balances, subject),
    yearToDate: states.state<YearToDate>(yearToDate, subject, taxYear),
    lastYear: () => states.state<YearToDate>(yearToDate, subject, String(Number(taxYear) - 1)),
    lastRegularPay() {
      const { lastPay } = states.state<Balances>(balances, subject);
      const pays = lastPay
        ? standing(view.entriesWithin(subject, [[payPeriods, lastPay.periodEnd]], 'EmployeePaid'))
        : [];
      return pays.find(({ data }) => data.controlNumber === lastPay?.par)?.data;
    },
    due: [],
    periodPay,
    paidLines(days) {
      const ends = schedulesEver(employee).flatMap((schedule) =>
        Array.from(periodsOver(schedule, days), ({ end }) => end),
      );
      const parts = ends.flatMap((end) => (periodPay(end).earned ? [[payPeriods, end] as const] : []));
      const pays = parts.length > 0 ? view.entriesWithin(subject, parts, 'EmployeePaid') : [];
      return standing(pays).flatMap(({ data }) => data.earnings);
    },
    unreviewed() {
      const exposure = exposureOf(states, employeeId);
      return exposure?.reviewed === false ? exposure.causes : [];
    },
    unsettled: [],
    tables,
    findings: new Findings(tables),
  };
}

/** A pay never includes a difference that its account no longer shows. */
export function withFreshRetro(payee: Payee, { view, tables }: Sources): Payee {
  const { employeeId, employee, due, findings, unsettled } = payee;
  const queued = due.filter(({ retro }) => retro);
  if (queued.length === 0) return payee;
  const from = exposureOf(view, employeeId)?.from ?? ALWAYS;
  const books = booksOf(view, tables, employeeId, employee, from);
  const review = reviewing(books);
  if (E.isRight(review) && isFresh(books, review.right)) return payee;
  findings.warn(
    { employeeId },
    `the accounts have changed since retro ran, so ${counted(queued.length, 'transaction')} of it must wait`,
    'run retro again',
  );
  unsettled.push(from);
  return { ...payee, due: due.filter(({ retro }) => !retro) };
}

/** Someone as a period's pay finds them. Nobody, if they are neither on its schedule nor have a transaction for it. */
export function payeeForPeriod(
  employeeId: EmployeeId,
  run: PayRun,
  sources: Sources,
  wasPassedOver: boolean,
): Payee | undefined {
  const { view, states = view, tables } = sources;
  const subject = employeeSubject(employeeId);
  const record = recordIn(states, subject, tables);
  if (!record) return undefined;
  const employee = recordFor(record, run);
  const periodPay = (periodEnd: IsoDate): PeriodPay => states.state<PeriodPay>(payPeriods, subject, periodEnd);
  const due = dueIn(run, states.state<readonly Waiting[]>(waiting, subject), { employee, periodPay });
  if (due.length === 0 && !(run.period && isOnScheduleAround(employee, run.period))) return undefined;
  const reopened = reopenedIn(periodPay(run.periodEnd), run.cycle)?.reopened;
  const electionsAt = reopened?.electionsAt;
  // Retro passes over a reopened period, so what it paid for it earlier has yet to be looked at.
  const unsettled = reopened && view.has(retroExposure, subject) ? [run.periodEnd] : [];
  const then = electionsAt === undefined ? undefined : view.narrowed({ knownAt: electionsAt }).employee(employeeId);
  const elected = then ? recordFor(withElectionsOf(then, record), run) : employee;
  return withFreshRetro(
    { ...loadPayee(employeeId, elected, run.taxYear, sources), due, wasPassedOver, electionsAt, unsettled },
    sources,
  );
}
