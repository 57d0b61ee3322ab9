import { UNRECORDED } from '../../records/employee/apply.js';
import { recordOn, scheduleEnding } from '../../records/employee/dated.js';
import { employedDays } from '../../records/employee/employment.js';
import type { Appointment, Distribution, Employee } from '../../records/employee/record.js';
import { chainOf, distributionOf, isInEffect } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import { stepOn } from '../../records/employee/timelines.js';
import type { Findings } from '../../records/tables/findings.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import type { Transaction } from '../../records/time/transaction.js';
import type { Days } from '../../values/calendar/dates.js';
import { oneDay, overlaps, weekdaysAmong } from '../../values/calendar/dates.js';
import type { PayPeriod, Schedule } from '../../values/calendar/pay-periods.js';
import { periodContaining } from '../../values/calendar/pay-periods.js';
import { byText } from '../../values/collections.js';
import type { Place } from '../../values/refusal.js';
import type { Stretch } from './stretches.js';
import { stretchesOf, stretchesWithin } from './stretches.js';

/** What a transaction, or a share of it, is paid from, once its blanks are filled from the EDB. */
export interface Funding {
  readonly period: PayPeriod;
  readonly dos: TableRow<'dos'>;
  readonly title: string;
  readonly fau: string;
  readonly workStudy: string | undefined;
  readonly distribution: Distribution | undefined;
  readonly appointment: Appointment | undefined;
  /** The days whose terms price it. There are none without a distribution. */
  readonly stretch: Stretch | undefined;
  /** Its share of time that carries no date. */
  readonly weekdays: number;
}

export interface TransactionContext {
  readonly employee: Employee;
  readonly tables: Tables;
  readonly findings: Findings;
  readonly at: (column: string) => Place;
  /** The transactions that are paid with it. */
  readonly beside?: readonly Transaction[];
}

/** A transaction that is about to be entered has no number yet. One that was paid knows its period's schedule. */
export type Priced = Transaction & { readonly transaction?: number; readonly schedule?: Schedule };

/** The period that the time was worked in: the cycle's, unless the date ends only one of the employee's own schedule. */
export function ownPeriod({ cycle, periodEnd, schedule }: Priced, employee: Employee): PayPeriod {
  const own = periodContaining(schedule ?? scheduleEnding(employee, periodEnd), periodEnd);
  if (cycle === 'XX' || schedule) return own;
  const ofCycle = periodContaining(cycle, periodEnd);
  return ofCycle.end !== periodEnd && own.end === periodEnd ? own : ofCycle;
}

/** Hours and percents need a rate; an amount and a DOS that only posts leave do not. */
const needsRate = (transaction: Transaction, dos: TableRow<'dos'> | undefined): boolean =>
  transaction.amount === undefined && dos?.routine !== 'none';

/** Lines of one job that follow one another, as a raise leaves them. */
const areOneJob = (lines: readonly Distribution[]): boolean =>
  lines.every((line, at) =>
    lines
      .slice(0, at)
      .every((other) => other.appointment === line.appointment && other.dos === line.dos && !overlaps(other, line)),
  );

function linesOfNamed(
  named: Distribution,
  transaction: Transaction,
  days: Days,
  context: TransactionContext,
): Distribution[] {
  const { employee, beside = [] } = context;
  const chain = chainOf(employee, named);
  const followers = employee.distributions.filter(
    (line) =>
      line.appointment === named.appointment &&
      line.dos === named.dos &&
      (line.fau === named.fau || chain.includes(line)) &&
      !overlaps(line, named) &&
      isInEffect(employee, line, days),
  );
  if (!areOneJob(followers)) return [named];
  if (!isInEffect(employee, named, days)) return followers.length > 0 ? followers : [named];
  // An office that reports time on the later line too has shared it out itself. An amount is not time.
  const later = followers.filter(({ begin }) => begin > named.begin);
  const isShared = beside.some(
    (other) =>
      other.periodEnd === transaction.periodEnd &&
      other.workedOn === undefined &&
      other.amount === undefined &&
      !other.retro &&
      later.some(({ distribution }) => distribution === other.distribution),
  );
  return isShared ? [named] : [named, ...later];
}

function candidates(transaction: Transaction, days: Days, context: TransactionContext): Distribution[] {
  const { employee, tables } = context;
  if (transaction.distribution === undefined)
    return employee.distributions.filter(
      (line) => isInEffect(employee, line, days) && tables('dos').get(line.dos)?.negative !== 'Y',
    );
  const named = distributionOf(employee, transaction.distribution);
  return !named ? [] : transaction.pinned ? [named] : linesOfNamed(named, transaction, days, context);
}

function rejectFunding(
  transaction: Transaction,
  found: readonly Distribution[],
  context: TransactionContext,
): undefined {
  const numbers = (lines: readonly Distribution[]): string =>
    lines.map((line) => line.distribution).join(', ') || 'none';
  const when = transaction.workedOn ? `on ${transaction.workedOn}` : `in the period ending ${transaction.periodEnd}`;
  const cause =
    transaction.distribution !== undefined
      ? `the employee has no distribution ${transaction.distribution}`
      : found.length === 0
        ? `no distribution is in effect ${when}`
        : `distributions ${numbers(found)} are all in effect`;
  return context.findings.reject(
    context.at('distribution'),
    cause,
    `name one (on record: ${numbers(context.employee.distributions)}), or give dos, rate, title and fau`,
  );
}

/** Whether a TX reports what automatic pay has come to cover, since the time code changed. */
export function repeatsAutomaticPay(
  { code, cycle }: Transaction,
  { dos, stretch }: Pick<Funding, 'dos' | 'stretch'>,
  employee: Employee,
): boolean {
  const wasReported = stretch && employee.timelines?.[`appointments.${stretch.appointment.appointment}.timeCode`];
  return (
    wasReported !== undefined &&
    stretch?.appointment.timeCode === 'R' &&
    code === 'TX' &&
    cycle !== 'XX' &&
    (dos.dos === stretch.distribution.dos || dos.routine === 'leave')
  );
}

/** Whether the time code that holds for a stretch was on record when a transaction was entered. */
export const knewTimeCode = (
  { transaction = UNRECORDED, firstEntered = transaction }: Priced,
  stretch: Stretch | undefined,
  employee: Employee,
): boolean =>
  !stretch ||
  (stepOn(employee.timelines?.[`appointments.${stretch.appointment.appointment}.timeCode`], stretch.begin)?.position ??
    0) <= firstEntered;

/** Keeps those that pass each test in turn, unless none does. */
const preferring = <T>(items: readonly T[], ...tests: readonly ((item: T) => boolean)[]): readonly T[] =>
  tests.reduce((left, test) => (left.some(test) ? left.filter(test) : left), items);

/**
 * One for each stretch that the time may have been worked in, in order. It runs when a transaction is entered and again
 * when it is paid, since the EDB may change between the two.
 */
export function fundingsOf(transaction: Priced, context: TransactionContext): readonly Funding[] | undefined {
  const { employee, tables } = context;
  const period = ownPeriod(transaction, employee);
  const days = transaction.workedOn ? oneDay(transaction.workedOn) : period;
  const found = candidates(transaction, days, context);
  if (transaction.dos !== undefined && !lookUp(context, 'dos', transaction.dos, context.at('dos'))) return undefined;
  const stretches = (areOneJob(found) ? found : [])
    .flatMap((line) => {
      const own = stretchesWithin(employee, line, days);
      return own.length > 0 ? own : stretchesOf(employee, line, oneDay(days.end));
    })
    .sort(byText(({ begin }) => begin));
  const fundings = (stretches.length > 0 ? stretches : [undefined]).flatMap((stretch): Funding | [] => {
    const distribution = stretch?.distribution;
    const dos = tables('dos').get(transaction.dos ?? distribution?.dos ?? '');
    const appointment =
      stretch?.appointment ??
      recordOn(employee, days.end).appointments.find(
        (line) => line.title === transaction.title && overlaps(line, days),
      );
    const [title, fau] = [transaction.title ?? appointment?.title, transaction.fau ?? distribution?.fau];
    const standsAlone =
      transaction.distribution === undefined && (transaction.rate !== undefined || !needsRate(transaction, dos));
    if (!dos || title === undefined || fau === undefined || !(distribution || standsAlone)) return [];
    const workStudy = transaction.workStudy ?? (transaction.fau === undefined ? distribution?.workStudy : undefined);
    const weekdays = stretch ? weekdaysAmong(employedDays(employee, stretch)) : 0;
    return { period, dos, title, fau, workStudy, distribution, appointment, stretch, weekdays };
  });
  if (fundings.length === 0) return rejectFunding(transaction, found, context);
  return preferring(
    fundings,
    ({ weekdays }) => weekdays > 0,
    ({ stretch }) => stretch?.schedule === period.schedule,
    (each) => !(repeatsAutomaticPay(transaction, each, employee) && knewTimeCode(transaction, each.stretch, employee)),
  );
}

/** Marks a new transaction whose distribution is named although it is out of effect, and no line carries it on. */
export function pinnedIfMeant(transaction: Transaction, employee: Employee): Transaction {
  const named = distributionOf(employee, transaction.distribution);
  if (!named || transaction.workedOn) return transaction;
  const period = ownPeriod(transaction, employee);
  return chainOf(employee, named).some((line) => isInEffect(employee, line, period))
    ? transaction
    : { ...transaction, pinned: true };
}
