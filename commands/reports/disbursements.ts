import { date, EMPLOYEE, figure, money, text, totalled } from '../../domain/forms/reports/form.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import { dec, isPositive } from '../../domain/values/decimal.js';
import { wholeResult } from '../core/long-results.js';
import type { Paid } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import type { IssuedFile } from '../exports/issue-file.js';
import { type Issued, issuesOf } from '../exports/issues.js';
import { issueWith, paymentsIn } from '../exports/payments.js';
import { BY_PAY, type Report } from './report.js';

export interface Disbursement {
  /** `waiting` until a bank file is issued for its check date. */
  readonly method: 'deposit' | 'check' | 'waiting';
  readonly checkNumber: string | undefined;
  readonly issue: Issued | undefined;
}

/** How a payment went out, from what the bank file's issue recorded. */
export function disbursementsIn(view: View): (employeeId: EmployeeId, paid: Paid) => Disbursement {
  const issues = issuesOf(view, 'nacha');
  const checksOf = memoized(({ position }: Issued) => {
    const closing = view.commits.closingFrom(position);
    const { checks = [] } = closing ? (wholeResult(view.log, closing) as IssuedFile) : {};
    return new Map(checks.map(({ employeeId, par, checkNumber }) => [`${employeeId} ${par}`, checkNumber]));
  });
  return (employeeId, paid) => {
    const issue = issueWith(paid, issues);
    const checkNumber =
      paid.data.checkNumber ?? (issue && checksOf(issue).get(`${employeeId} ${paid.data.controlNumber}`));
    return { issue, checkNumber, method: checkNumber ? 'check' : issue ? 'deposit' : 'waiting' };
  };
}

export const checkRegister: Report = {
  title: 'Check and deposit register',
  takes: BY_PAY,
  fields: {
    ...EMPLOYEE,
    par: figure('PAR'),
    checkDate: date('Check date'),
    file: figure('Bank file'),
    checkNumber: text('Check no', 10),
    note: text('Note', 9),
    deposit: totalled(money('Deposit', 15)),
    check: totalled(money('Check', 15)),
    waiting: totalled(money('Not yet issued', 15)),
    net: totalled(money('Net pay', 15)),
  },
  *rows(asking) {
    const disbursementOf = disbursementsIn(asking.view);
    for (const { employeeId, employee, paid, cancelledAt } of paymentsIn(asking, asking.period)) {
      const { net, checkDate, controlNumber: par } = paid.data;
      const { method, checkNumber, issue } = disbursementOf(employeeId, paid);
      const neverWentOut = cancelledAt !== undefined && !checkNumber && !(issue && issue.data.position < cancelledAt);
      if (neverWentOut || !isPositive(dec(net))) continue;
      const note = cancelledAt === undefined ? undefined : 'cancelled';
      yield {
        employeeId,
        name: employee.elements.name,
        par,
        checkDate,
        file: issue?.position,
        checkNumber,
        note,
        [method]: net,
        net,
      };
    }
  },
};
