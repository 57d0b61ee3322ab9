import { isOnScheduleAround } from '../../records/employee/dated.js';
import { hasLeftBy } from '../../records/employee/employment.js';
import { amountsIn } from '../../records/pay/balances.js';
import type { PartTaken } from '../../records/pay/par.js';
import { Findings } from '../../records/tables/findings.js';
import type { Waiting } from '../../records/time/transaction.js';
import { isDeductionCode, isKeyedByHand } from '../../records/time/transaction.js';
import { periodOfLine, periodsOver } from '../../values/calendar/pay-periods.js';
import { add, atLeastZero, dec, decOrZero, isZero, r2, sum, written } from '../../values/decimal.js';
import type { PayRun } from '../deductions/pay-run.js';
import type { Earning } from '../earnings/earning.js';
import type { TransactionContext } from '../earnings/funding.js';
import { paidBefore, withOvertime } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';
import { reportedEarnings } from '../earnings/reported-time.js';
import { warnOfLongWeeks, weekOf } from '../earnings/workweeks.js';
import { leaveOf } from '../leave/leave.js';
import { automaticDue } from './automatic-due.js';
import { isReduction, withReductions } from './reductions.js';

export interface Earnings {
  /** Before any work-study split. */
  readonly lines: readonly Earning[];
  readonly partsTaken: readonly PartTaken[];
}

/** The balance as it will stand once this pay's usage and accrual are posted. */
function payoutOf(item: Waiting, lines: readonly Earning[], context: TransactionContext, payee: Payee): Earning[] {
  const { employee, employeeId, tables, balances } = payee;
  if (!hasLeftBy(employee, item.periodEnd)) {
    payee.findings.warn(
      { employeeId },
      `transaction ${item.transaction} pays out leave, and the employee has not left`,
      'withdraw it',
    );
    return [];
  }
  const balance = tables('dos').get(item.dos ?? '')?.balance;
  const posted = leaveOf(lines, { ...payee, findings: new Findings(tables) }).filter(
    (each) => each.balance === balance,
  );
  const paysOut = atLeastZero(
    add(
      decOrZero(balance && balances.totals[balance]),
      sum(posted, ({ hours }) => dec(hours)),
    ),
  );
  return reportedEarnings({ ...item, hours: written(r2(paysOut), 2) }, context).map((line) => ({ ...line, paysOut }));
}

/** Time that joins a period paid earlier can change what that period is owed, which is retro's work. */
function noteUnsettled(lines: readonly Earning[], { periodPay, tables, unsettled }: Payee): void {
  const isPremium = (dos: string): boolean => tables('dos').get(dos)?.routine === 'premium';
  for (const line of lines) {
    if (line.retro || isKeyedByHand(line)) continue;
    const week = line.workedOn && weekOf(line.workedOn, tables);
    for (const { end } of week ? periodsOver(line.schedule, week) : [periodOfLine(line)]) {
      const { earned, pars } = periodPay(end);
      const paid = amountsIn(earned ?? {}).filter(([, gross]) => !isZero(dec(gross)));
      if (paid.length === 0) continue;
      const hasPremium = isPremium(line.dos.dos) || paid.some(([name]) => isPremium(name.slice(3)));
      if (hasPremium || pars.some(({ handDrawn, reopened }) => handDrawn || reopened)) unsettled.push(end);
    }
  }
}

export function earningsOf(payee: Payee, run: Pick<PayRun, 'period' | 'transactionsOnly'>): Earnings {
  const { employee, employeeId, tables, findings, due } = payee;
  const period =
    run.period && !run.transactionsOnly && isOnScheduleAround(employee, run.period) ? run.period : undefined;
  const earned = period ? automaticDue(payee, period) : [];
  const reductions: Earning[] = [];
  const contextOf = ({ transaction }: Waiting): TransactionContext => {
    const place = { employeeId, value: `transaction ${transaction}` };
    return { employee, tables, findings, at: () => place, beside: due };
  };
  for (const item of due) {
    if (item.code === 'LA' || isDeductionCode(item.code) || item.wholeBalance) continue;
    const lines = reportedEarnings(item, contextOf(item));
    (lines.some(isReduction) ? reductions : earned).push(...lines);
    if (lines.some(({ working }) => working.rule === 'time-covered'))
      findings.warn(
        { employeeId },
        `transaction ${item.transaction} reports days that are now paid automatically, and adds nothing for them`,
        'if it is extra time, enter it as AP',
      );
  }
  for (const item of due)
    if (item.wholeBalance) earned.push(...payoutOf(item, [...earned, ...reductions], contextOf(item), payee));

  const { lines: straight, partsTaken } = withReductions(earned, reductions, payee, period);
  const others = paidBefore(payee);
  const lines = withOvertime(straight, others, payee);
  warnOfLongWeeks(lines, others.ofDays, payee);
  noteUnsettled(lines, payee);
  return { lines, partsTaken };
}
