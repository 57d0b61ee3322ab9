import {
  type Appointment,
  appointmentOf,
  type Distribution,
  distributionOf,
  type Employee,
  isInEffect,
} from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { Findings } from '../../records/tables/findings.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import type { Transaction } from '../../records/time/transaction.js';
import { overlaps } from '../../values/calendar/dates.js';
import { type PayPeriod, periodContaining, type Schedule } from '../../values/calendar/pay-periods.js';
import type { Place } from '../../values/refusal.js';

/** What an earnings transaction is paid from, once its blanks are filled from the EDB. */
export interface Funding {
  readonly period: PayPeriod;
  readonly dos: TableRow<'dos'>;
  readonly title: string;
  readonly fau: string;
  readonly workStudy: string | undefined;
  readonly distribution: Distribution | undefined;
  readonly appointment: Appointment | undefined;
}

export interface TransactionContext {
  readonly employee: Employee;
  readonly tables: Tables;
  readonly findings: Findings;
  readonly at: (column: string) => Place;
}

/** The period that the time was worked in: the cycle's, unless the date ends only one of the employee's own schedule. */
export function ownPeriod({ cycle, periodEnd }: Transaction, paySchedule: Schedule): PayPeriod {
  const own = periodContaining(paySchedule, periodEnd);
  if (cycle === 'XX') return own;
  const ofCycle = periodContaining(cycle, periodEnd);
  return ofCycle.end !== periodEnd && own.end === periodEnd ? own : ofCycle;
}

/** Hours and percents need a rate; an amount and a DOS that only posts leave do not. */
const needsRate = (transaction: Transaction, dos: TableRow<'dos'> | undefined): boolean =>
  transaction.amount === undefined && dos?.routine !== 'none';

function candidates(
  transaction: Transaction,
  period: PayPeriod,
  { employee, tables }: TransactionContext,
): Distribution[] {
  if (transaction.distribution === undefined)
    return employee.distributions.filter(
      (line) => isInEffect(employee, line, period) && tables('dos').get(line.dos)?.negative !== 'Y',
    );
  const named = distributionOf(employee, transaction.distribution);
  if (!named || transaction.pinned || isInEffect(employee, named, period)) return named ? [named] : [];
  // A raise ends one distribution and begins another, and time entered on the first follows it.
  const successors = employee.distributions.filter(
    (line) =>
      line.appointment === named.appointment &&
      line.dos === named.dos &&
      line.fau === named.fau &&
      isInEffect(employee, line, period),
  );
  return successors.length === 1 ? successors : [named];
}

function rejectFunding(
  transaction: Transaction,
  found: readonly Distribution[],
  context: TransactionContext,
): undefined {
  const numbers = (lines: readonly Distribution[]): string =>
    lines.map((line) => line.distribution).join(', ') || 'none';
  const cause =
    transaction.distribution !== undefined
      ? `the employee has no distribution ${transaction.distribution}`
      : found.length === 0
        ? `no distribution is in effect in the period ending ${transaction.periodEnd}`
        : `distributions ${numbers(found)} are all in effect`;
  return context.findings.reject(
    context.at('distribution'),
    cause,
    `name one (on record: ${numbers(context.employee.distributions)}), or give dos, rate, title and fau`,
  );
}

/** Runs when a transaction is entered and again when it is paid, since the EDB may change between the two. */
export function fundingOf(transaction: Transaction, context: TransactionContext): Funding | undefined {
  const { employee, tables } = context;
  const period = ownPeriod(transaction, employee.elements.paySchedule);
  const found = candidates(transaction, period, context);
  const distribution = found.length === 1 ? found[0] : undefined;
  if (transaction.dos !== undefined && !lookUp(context, 'dos', transaction.dos, context.at('dos'))) return undefined;
  const dos = tables('dos').get(transaction.dos ?? distribution?.dos ?? '');
  const appointment = distribution
    ? appointmentOf(employee, distribution.appointment)
    : employee.appointments.find((line) => line.title === transaction.title && overlaps(line, period));
  const title = transaction.title ?? appointment?.title;
  const fau = transaction.fau ?? distribution?.fau;
  const standsAlone =
    transaction.distribution === undefined && (transaction.rate !== undefined || !needsRate(transaction, dos));
  if (!dos || title === undefined || fau === undefined || !(distribution || standsAlone))
    return rejectFunding(transaction, found, context);
  const workStudy = transaction.workStudy ?? (transaction.fau === undefined ? distribution?.workStudy : undefined);
  return { period, dos, title, fau, workStudy, distribution, appointment };
}

/** Marks a new transaction whose distribution is named although it is out of effect. */
export function pinnedIfMeant(transaction: Transaction, employee: Employee): Transaction {
  const named = distributionOf(employee, transaction.distribution);
  const isOut = named && !isInEffect(employee, named, ownPeriod(transaction, employee.elements.paySchedule));
  return isOut ? { ...transaction, pinned: true } : transaction;
}
