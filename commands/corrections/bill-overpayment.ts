import * as E from 'fp-ts/lib/Either.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Par } from '../../domain/records/pay/par.js';
import { isPayable } from '../../domain/records/pay/payments.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import type { Excess } from '../../domain/rules/corrections/billed-overpayment.js';
import { billedPar } from '../../domain/rules/corrections/billed-overpayment.js';
import { blankPar } from '../../domain/rules/corrections/blank-par.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import { reportedEarnings } from '../../domain/rules/earnings/reported-time.js';
import { repaidInLaterYear } from '../../domain/rules/tax/later-year.js';
import { yearOf } from '../../domain/values/calendar/dates.js';
import { periodOfLine } from '../../domain/values/calendar/pay-periods.js';
import { byText, groupBy } from '../../domain/values/collections.js';
import type { Decimal } from '../../domain/values/decimal.js';
import {
  add,
  dec,
  decOrZero,
  isNegative,
  isPositive,
  isZero,
  least,
  money,
  sum,
  ZERO,
} from '../../domain/values/decimal.js';
import { refuse } from '../../domain/values/refusal.js';
import { waiting } from '../../projections/waiting.js';
import { isPastYear } from '../core/closed-years.js';
import type { Decision } from '../core/declarations.js';
import { command, entryDateOf, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, positional } from '../core/parameters.js';
import { parShown, parsOf } from '../core/readers/pars.js';
import { loadPayee, withFreshRetro } from '../core/readers/payee.js';
import type { Payments } from './payment-result.js';
import { occasionFor } from './payment-result.js';

/** Each correction is laid to the PARs that paid its period, the latest first. */
function excessesOf(items: readonly Waiting[], pars: readonly Par[]): Excess[] {
  const found = new Map<Par, Decimal>();
  for (const { periodEnd, amount } of items.flatMap(({ retro }) => retro?.corrects ?? [])) {
    const paidIn = (par: Par): Decimal =>
      sum(par.earnings, (line) => (periodOfLine(line).end === periodEnd ? dec(line.gross) : ZERO));
    const own = pars.filter((par) => isPositive(paidIn(par))).reverse();
    let left = dec(amount).neg();
    for (const par of own) {
      const part = par === own.at(-1) ? left : least(left, paidIn(par));
      found.set(par, add(found.get(par) ?? ZERO, part));
      left = left.minus(part);
    }
  }
  return Array.from(found, ([par, gross]) => ({ par, gross })).filter(({ gross }) => !isZero(gross));
}

export const billOverpayment = command({
  name: 'bill-overpayment',
  summary: 'Turn what retro takes back, and no pay is left to take it from, into an overpayment that the employee owes',
  example: 'bill-overpayment 900000012 --dry-run',
  role: 'operator',
  subsystem: 'OR',
  parameters: { employeeId: positional(employee('an employee, usually one who has left')) },
  *decide({ employeeId }, context): Decision<Payments> {
    const { current, atStamp } = context;
    const known = current.employee(employeeId);
    if (!known) return refuseUnknownEmployee(employeeId);
    const [subject, today, sources] = [
      employeeSubject(employeeId),
      entryDateOf(context),
      { view: current, tables: atStamp.tables },
    ];
    const queued = current.state<readonly Waiting[]>(waiting, subject).filter(({ retro }) => retro);
    const payee = withFreshRetro(
      { ...loadPayee(employeeId, recordOn(known, today), today.slice(0, 4), sources), due: queued },
      sources,
    );
    if (payee.due.length < queued.length)
      return refuse('cannot-be-paid', 'the accounts have changed since retro ran', 'run retro again');
    if (!isNegative(sum(queued, ({ amount }) => decOrZero(amount))))
      return E.right({
        pars: [],
        warnings: [
          { employeeId, cause: 'retro has nothing waiting to take back', remedy: 'run retro, and see show waiting' },
        ],
      });
    const paid = standing(parsOf(current, employeeId)).flatMap(({ data }) => (isPayable(data) ? data : []));
    const latestFor = (item: Waiting): Par | undefined =>
      excessesOf([item], paid)
        .map(({ par }) => par)
        .sort(byText(({ checkDate }) => checkDate))
        .at(-1) ?? paid.at(-1);
    const byYear = [...groupBy(queued, (item) => latestFor(item)?.taxYear).values()];
    const owesInEach = byYear.every((items) => isNegative(sum(items, ({ amount }) => decOrZero(amount))));
    const occasion = occasionFor(employeeId, context);
    const pars = (owesInEach ? byYear : [queued]).map((items, at): Par => {
      const lines = items.flatMap((item) => reportedEarnings(item, { ...payee, at: () => ({ employeeId }) }));
      const excesses = excessesOf(items, paid);
      const checkDate =
        excesses
          .map(({ par }) => par.checkDate)
          .sort()
          .at(-1) ?? today;
      const periodEnd =
        items
          .map((item) => item.periodEnd)
          .sort()
          .at(-1) ?? today;
      const blank = blankPar('overpayment', payee.employee, periodEnd, checkDate, occasion);
      const billed = billedPar({ ...blank, controlNumber: blank.controlNumber + at }, lines, excesses, payee);
      const par = isPastYear(billed.taxYear, context) ? repaidInLaterYear(billed, current.tables) : billed;
      const partsTaken = items.flatMap(({ transaction, retro }) =>
        retro?.partlyTaken
          ? { transaction, corrects: retro.corrects.map(({ amount, hours, percent }) => ({ amount, hours, percent })) }
          : [],
      );
      return { ...par, partsTaken: partsTaken.length > 0 ? partsTaken : undefined };
    });
    if (payee.findings.faults.length > 0)
      return refuse(
        'cannot-be-paid',
        `employee ${employeeId} cannot be billed`,
        'mend what is listed',
        payee.findings.faults,
      );
    for (const data of pars) yield { subject, type: 'EmployeePaid', data };
    const owed = money(sum(pars, ({ net }) => dec(net)).neg());
    const warnings = [
      {
        employeeId,
        cause: `the employee owes ${owed}: a receivable`,
        remedy: 'use repay, repayment-plan or write-off',
      },
      ...pars.flatMap(({ taxYear }) =>
        Number(taxYear) < yearOf(today)
          ? {
              employeeId,
              cause: `the pay was in ${taxYear}, so its income tax is owed too and its income-tax wages stand`,
              remedy: 'once it is repaid, correct the W-2 for Social Security and Medicare',
            }
          : [],
      ),
    ];
    return E.right({ pars: pars.map((par) => parShown(employeeId, par)), warnings });
  },
});
