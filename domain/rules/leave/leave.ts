import type { Appointment } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { LeavePosting } from '../../records/pay/par.js';
import type { Working } from '../../records/pay/working.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { LeaveBalance } from '../../records/tables/pay-tables.js';
import type { TableRow } from '../../records/tables/tables.js';
import { groupBy } from '../../values/collections.js';
import {
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  isNegative,
  isZero,
  least,
  r6,
  sum,
  written,
} from '../../values/decimal.js';
import { type Earning, isTimeOfItsOwn } from '../earnings/earning.js';
import type { Payee } from '../earnings/payee.js';

interface LeaveChange {
  readonly balance: LeaveBalance;
  readonly hours: Decimal;
}

export function leaveMovedBy(dos: TableRow<'dos'> | undefined, hours: Decimal): LeaveChange | undefined {
  if (!dos?.balance || isZero(hours)) return undefined;
  return { balance: dos.balance, hours: dos.balanceEffect === 'take' ? hours.neg() : hours };
}

export function overdraftMessage(balance: LeaveBalance, code: string): string {
  if (balance !== 'pto') return MESSAGES.leaveOverBalance;
  return code === 'LA' ? MESSAGES.adjustmentOverBalance : MESSAGES.ptoOverBalance;
}

type Reported = Pick<Earning, 'code' | 'hours' | 'transaction'> & { readonly dos: TableRow<'dos'> | undefined };

function postReported(reported: readonly Reported[], payee: Payee, now: Map<LeaveBalance, Decimal>): LeavePosting[] {
  const postings: LeavePosting[] = [];
  const drawnBy = new Map<LeaveBalance, string>();
  for (const { code, dos, hours, transaction } of reported) {
    const change = leaveMovedBy(dos, hours);
    if (!change) continue;
    const { balance } = change;
    now.set(balance, (now.get(balance) ?? decOrZero(payee.balances.totals[balance])).plus(change.hours));
    if (isNegative(change.hours)) drawnBy.set(balance, code);
    const working: Working = { rule: 'leave-reported', dos: dos?.dos, transaction: transaction?.toString() };
    postings.push({ balance, hours: written(change.hours, 6), working });
  }
  for (const [balance, code] of drawnBy) {
    const left = now.get(balance);
    if (left && isNegative(left))
      payee.findings.raise(
        overdraftMessage(balance, code),
        { employeeId: payee.employeeId },
        `the ${balance} balance falls to ${written(left, 2)} hours before accrual`,
        'check the hours, and correct the balance with an LA transaction if need be',
      );
  }
  return postings;
}

function accrue(
  appointment: Appointment,
  worked: Decimal,
  payee: Payee,
  now: Map<LeaveBalance, Decimal>,
): LeavePosting[] {
  const code = lookUp(payee, 'leave-codes', appointment.leaveCode, { employeeId: payee.employeeId });
  if (!code) return [];
  const postings: LeavePosting[] = [];
  const inputs = { appointment: appointment.appointment, leaveCode: code.code, worked: written(worked, 2) };
  const vacation = r6(worked.times(dec(code.vacationFactor)));
  if (!isZero(vacation)) {
    const before = now.get('vacation') ?? decOrZero(payee.balances.totals.vacation);
    const kept = least(vacation, atLeastZero(dec(code.vacationMaximum).minus(before)));
    now.set('vacation', before.plus(kept));
    postings.push({
      balance: 'vacation',
      hours: written(kept, 6),
      lost: kept.eq(vacation) ? undefined : written(vacation.minus(kept), 6),
      working: {
        rule: 'vacation-accrued',
        ...inputs,
        factor: code.vacationFactor,
        maximum: code.vacationMaximum,
        before: written(before, 6),
      },
    });
  }
  const sick = r6(worked.times(dec(code.sickFactor)));
  if (!isZero(sick))
    postings.push({
      balance: 'sick',
      hours: written(sick, 6),
      working: { rule: 'sick-accrued', ...inputs, factor: code.sickFactor },
    });
  return postings;
}

/** Usage and adjustments first, then each appointment's accrual, then any payout of what is left. */
export function leaveOf(lines: readonly Earning[], payee: Payee): LeavePosting[] {
  const reported: Reported[] = lines.filter((line) => line.dos.balance && !line.rateAdjustment && !line.paysOut);
  for (const { code, dos = '', hours, transaction } of payee.due)
    if (code === 'LA')
      reported.push({
        code,
        dos: lookUp(payee, 'dos', dos, { employeeId: payee.employeeId }),
        hours: decOrZero(hours),
        transaction,
      });
  const now = new Map<LeaveBalance, Decimal>();
  const postings = reported.length > 0 ? postReported(reported, payee, now) : [];
  const accruing = lines.filter((line) => line.dos.accruesLeave === 'Y' && isTimeOfItsOwn(line));
  for (const group of groupBy(
    accruing,
    ({ appointment }) => `${appointment?.appointment} ${appointment?.leaveCode}`,
  ).values()) {
    const [{ appointment }] = group;
    if (appointment)
      postings.push(
        ...accrue(
          appointment,
          sum(group, ({ hours }) => hours),
          payee,
          now,
        ),
      );
  }
  for (const { dos, paysOut, transaction } of lines)
    if (dos.balance && paysOut && !isZero(paysOut))
      postings.push({
        balance: dos.balance,
        hours: written(paysOut.neg(), 6),
        working: { rule: 'vacation-paid-out', dos: dos.dos, transaction: transaction?.toString() },
      });
  return postings;
}
