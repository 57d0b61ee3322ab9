import { MESSAGES } from '../../records/tables/findings.js';
import { isDeductionCode } from '../../records/time/transaction.js';
import { isNegative, money } from '../../values/decimal.js';
import type { PayRun } from '../deductions/pay-run.js';
import { automaticEarnings } from '../earnings/automatic-pay.js';
import type { Earning } from '../earnings/earning.js';
import { grossOf } from '../earnings/earning.js';
import { withOvertime } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';
import { reportedEarning } from '../earnings/reported-time.js';

const isReduction = (line: Earning): boolean =>
  line.code === 'RX' || ((line.rateAdjustment || line.retro !== undefined) && isNegative(line.gross));

/** The earnings of one pay, before any work-study split. */
export function earningsOf(payee: Payee, run: Pick<PayRun, 'period' | 'transactionsOnly'>): readonly Earning[] {
  const { employee, employeeId, tables, findings } = payee;
  const lines =
    run.period?.schedule === employee.elements.paySchedule && !run.transactionsOnly
      ? automaticEarnings(payee, run.period)
      : [];
  const reductions: Earning[] = [];
  for (const transaction of payee.due) {
    if (transaction.code === 'LA' || isDeductionCode(transaction.code)) continue;
    const place = { employeeId, value: `transaction ${transaction.transaction}` };
    const line = reportedEarning(transaction, { employee, tables, findings, at: () => place });
    if (line) (isReduction(line) ? reductions : lines).push(line);
  }
  for (const reduction of reductions) {
    if (isNegative(grossOf(withOvertime([...lines, reduction], payee))))
      findings.raise(
        MESSAGES.reductionWaits,
        { employeeId },
        `transaction ${reduction.transaction} takes back ${money(reduction.gross.neg())}, more than this pay`,
        'let it wait for a larger pay, or withdraw it and enter it in parts',
      );
    else lines.push(reduction);
  }
  return withOvertime(lines, payee);
}
