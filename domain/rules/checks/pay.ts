import { employmentBy, hasLeftBy } from '../../records/employee/employment.js';
import type { Employee } from '../../records/employee/record.js';
import { type Hold, isOpen } from '../../records/pay/holds.js';
import type { Par } from '../../records/pay/par.js';
import { CHECKS, Findings } from '../../records/tables/findings.js';
import { isKeyedByHand, type Transaction, type Waiting } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { periodOfLine } from '../../values/calendar/pay-periods.js';
import type { EmployeeId } from '../../values/codecs.js';
import { groupBy } from '../../values/collections.js';
import { dec, decOrZero, isNegative, isPositive, money, r2, sum, written, ZERO } from '../../values/decimal.js';
import type { Fault } from '../../values/refusal.js';
import type { RunDates } from '../deductions/pay-run.js';
import type { Earning } from '../earnings/earning.js';
import type { Payee } from '../earnings/payee.js';
import { checkLineRate, fullPayOf, type Raise } from './rates.js';
import { checkCorrection, checkHoursOf, checkStillEmployed, hoursWorked } from './time.js';

interface Pay {
  readonly par: Par;
  readonly lines: readonly Earning[];
}

/** Retro that someone who has left has no pay to come out of. */
export function checkReductionOfLeaver(
  employeeId: EmployeeId,
  employee: Employee,
  queued: readonly Pick<Transaction, 'amount'>[],
  day: IsoDate,
  raise: Raise,
): void {
  const net = sum(queued, ({ amount }) => decOrZero(amount));
  if (isNegative(net) && hasLeftBy(employee, day))
    raise(
      CHECKS.reductionAfterLeaving,
      `retro of ${money(net)} waits, and the employee left on ${employmentBy(employee, day)?.end}`,
      `unless more pay is to come, run bill-overpayment ${employeeId}`,
    );
}

function checkLeaver(
  payee: Payee,
  pay: Pay | undefined,
  periodEnd: IsoDate,
  all: readonly Waiting[],
  raise: Raise,
): void {
  const { employeeId, employee, tables, balances } = payee;
  if (pay?.lines.some(({ gross, retro }) => !retro && isPositive(gross)))
    checkStillEmployed(employee, periodEnd, tables, raise);
  const left = all.flatMap((item): Pick<Transaction, 'amount' | 'retro' | 'dos'>[] => {
    if (!pay?.par.transactions.includes(item.transaction)) return [item];
    const rest = pay.par.partsTaken?.find(({ transaction }) => transaction === item.transaction)?.rest;
    return rest ? [{ ...item, ...rest }] : [];
  });
  const queued = left.filter(({ retro }) => retro);
  checkReductionOfLeaver(employeeId, employee, queued, periodEnd, raise);
  const posted = sum(pay?.par.leave ?? [], ({ balance, hours }) => (balance === 'vacation' ? dec(hours) : ZERO));
  const vacation = r2(decOrZero(balances.totals.vacation).plus(posted));
  const isComing = left.some(({ dos = '' }) => tables('dos').get(dos)?.balance === 'vacation');
  // Someone with a rehire on record keeps the balance.
  if (isPositive(vacation) && !isComing && employee.elements.hireDate <= periodEnd)
    raise(
      CHECKS.vacationUnpaid,
      `the employee left on ${employee.elements.separationDate} with ${written(vacation, 2)} hours of vacation unpaid`,
      `run pay-out-vacation ${employeeId}`,
    );
}

/** These stopped or held the entry if they were to, so at the pay they only remind. */
function remindersOf({ employeeId, employee, tables }: Payee, { lines }: Pay): Fault[] {
  const findings = new Findings(tables);
  const raise: Raise = (message, cause, remedy) => findings.raise(message, { employeeId }, cause, remedy);
  for (const line of lines) checkLineRate(line, tables, raise);
  if (lines.some(({ transaction }) => transaction !== undefined))
    for (const own of groupBy(lines, periodOfLine).values()) {
      const period = periodOfLine(own[0]);
      checkHoursOf(period, hoursWorked(own, 'split'), ZERO, tables, raise);
      for (const { gross } of own.filter(isKeyedByHand))
        checkCorrection(gross, fullPayOf(employee, period, tables), period.end, tables, raise);
    }
  if (findings.faults.length + findings.warnings.length === 0) return [];
  const found = [...findings.faults, ...findings.warnings].map(({ hold: _, ...fault }) => fault);
  return [...new Map(found.map((fault) => [fault.cause, fault])).values()];
}

/** Adds to the payee's findings what the checks have to say of a pay, or of there being none. */
export function checkPay(
  payee: Payee,
  pay: Pay | undefined,
  { periodEnd }: RunDates,
  waiting: () => readonly Waiting[],
): void {
  const { employeeId, employee, findings } = payee;
  if (findings.faults.length > 0) return;
  if (pay) findings.warnings.push(...remindersOf(payee, pay));
  if (hasLeftBy(employee, periodEnd))
    checkLeaver(payee, pay, periodEnd, waiting(), (message, cause, remedy) =>
      findings.raise(message, { employeeId }, cause, remedy),
    );
}

export const holdAsFinding = (employeeId: EmployeeId, { message, cause }: Hold): Fault => ({
  employeeId,
  message,
  cause,
  remedy: 'check it',
  hold: true,
});

/**
 * What keeps a payee from being paid: the open holds, and any finding that would place one. A release answers for its
 * check until the next regular pay, and for the very same finding for good; such a finding becomes a plain warning.
 */
export function holdsOn({ employeeId, findings: { warnings }, balances }: Payee, holds: readonly Hold[]): Fault[] {
  const open = holds.filter(isOpen).map((hold) => holdAsFinding(employeeId, hold));
  const fresh: Fault[] = [];
  for (const [at, { hold, ...finding }] of warnings.entries()) {
    if (!hold) continue;
    warnings[at] = { ...finding, employeeId };
    const isKnown = holds.some(
      ({ message, cause, released }) =>
        message === finding.message &&
        (cause === finding.cause || released === undefined || released > (balances.lastPay?.decidedAt ?? 0)),
    );
    if (!isKnown) fresh.push({ ...finding, employeeId, hold });
  }
  return [...open, ...fresh];
}

const WORST_FIRST: readonly string[] = Object.values(CHECKS);

export const isCheck = ({ message = '' }: Fault): boolean => WORST_FIRST.includes(message);

/** The checks in their order, and then the rest as they came. */
export function worstFirst(faults: readonly Fault[]): Fault[] {
  const rank = (fault: Fault): number =>
    isCheck(fault) ? WORST_FIRST.indexOf(fault.message ?? '') : WORST_FIRST.length;
  return faults.toSorted((a, b) => rank(a) - rank(b));
}
