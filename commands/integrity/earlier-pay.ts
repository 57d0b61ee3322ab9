import * as E from 'fp-ts/lib/Either.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import type { Difference } from '../../domain/records/log/integrity-events.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import type { GrossName } from '../../domain/records/pay/balances.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { payEmployee } from '../../domain/rules/compute/pay-employee.js';
import { overlaps } from '../../domain/values/calendar/dates.js';
import { edb } from '../../projections/edb.js';
import { waiting } from '../../projections/waiting.js';
import { differencesBetween } from '../core/differences.js';
import { loadPayee } from '../core/readers/payee.js';
import type { Paid } from '../core/readers/pays.js';
import { besideRegularPay } from '../corrections/rush-pay.js';
import { inputsOf } from './par-inputs.js';
import type { Then } from './pay-again.js';

/** The first release read each field as it was last entered, and took a premium whatever the coverage. */
const asLastEntered = ({
  elements,
  appointments,
  distributions,
  deductions,
  lastAction,
  since,
}: Employee): Employee => ({
  ...{ elements, appointments, distributions, deductions, lastAction, since },
});

/** What no corrected rule has changed: the terms of a line, and what a gross or a deduction was figured from. */
const TERMS = ['rate', 'amount', 'salary', 'fau', 'dos', 'title'];
const TIME = ['percent', 'coveredDays', 'hours'];
const OF_GROSSES = [
  'fica',
  'retirement',
  'oasdiBase',
  'oasdiBefore',
  'compensationLimit',
  'planYearBefore',
  'homeDept',
];
const OF_DEDUCTIONS = ['allowances', 'credits', 'extra', 'decliningBalance', 'medicareBefore', 'supplementalBefore'];
/** These move with the taxable pay. */
const OF_TAXES = [
  'otherIncome',
  'w4Deductions',
  'itemized',
  'bracket',
  'baseTax',
  'offset',
  'credit',
  'standardDeduction',
];

const linesOf = ({ earnings }: Par, transaction: number): string =>
  earnings
    .flatMap((line) => (line.transaction === transaction ? `${line.distribution} ${line.working.rule}` : []))
    .join();

/** Time that is now shared among rates, capped or repriced has other lines than it had. */
const isPricedAsThen = ({ transaction, code, retro }: Waiting, par: Par, again: Par): boolean =>
  code !== 'RX' && !retro && linesOf(par, transaction) === linesOf(again, transaction);

/** A PAR, and what today's rules make of the same record and transactions. */
interface Pair {
  readonly par: Par;
  readonly again: Par;
  readonly record: Employee;
  readonly due: readonly Waiting[];
  /** After a rehire or a change of schedule, the days that are paid are counted in another way now. */
  readonly hasPlainDays: boolean;
}

function isReadAlike(
  { input, recorded, logged }: Difference,
  { par, again, record, due, hasPlainDays }: Pair,
): boolean {
  const [kind = '', name = '', field = ''] = input.split('.');
  const isOnBoth = recorded !== null && logged !== null;
  const isSame = (gross: GrossName): boolean => par.grosses[gross] === again.grosses[gross];
  switch (kind) {
    case 'distributions':
      return hasPlainDays ? [...TERMS, ...TIME].includes(field) : isOnBoth && field === 'rate';
    case 'transactions': {
      const item = due.find(({ transaction }) => transaction === Number.parseInt(name, 10));
      const isPremium = par.earnings.some(
        (line) => line.transaction === item?.transaction && line.working.rule.startsWith('overtime'),
      );
      const fields = isPremium ? ['hours'] : [...TERMS, ...TIME];
      return item !== undefined && isPricedAsThen(item, par, again) && fields.includes(field);
    }
    case 'deductions': {
      const { rule = '' } = [...par.deductions, ...again.deductions].find(({ gtn }) => gtn === name)?.working ?? {};
      // What was elected is no longer taken in every pay that it was.
      if (field === 'monthly' || (field === 'percent' && rule === 'percent'))
        return recorded === null ? isSame('total') : recorded !== deductionOf(record, name)?.amount;
      if (OF_DEDUCTIONS.includes(field) && isOnBoth) return true;
      if (field === 'percent' && /^(oasdi|medicare|retirement)/.test(rule)) return isOnBoth;
      return (
        /^(federal|california)/.test(rule) &&
        isSame('fwt') &&
        [...OF_DEDUCTIONS, ...OF_TAXES, 'percent'].includes(field)
      );
    }
    case 'leave':
      return field === 'before' && isOnBoth && isSame('total') && par.leave.length === again.leave.length;
    default:
      return OF_GROSSES.includes(input);
  }
}

/**
 * The PAR of a release without editions cannot be made again whole, since some of its rules have been corrected. Today's
 * rules are given the record as that release read it, and only the inputs that both read alike are compared.
 */
export function earlierDifferences({ subject, data: par }: Paid, { current, atStamp, compute }: Then): Difference[] {
  const record = current.state<Employee | null>(edb, subject);
  if (!record || E.isLeft(compute.run) || (par.payType !== 'current' && par.payType !== 'rush')) return [];
  const isWhole = par.payType === 'current' || par.inPlaceOfCompute;
  const run = isWhole
    ? compute.run.right
    : { ...compute.run.right, transactionsOnly: true, monthlyShare: 'none' as const };
  const all = current.state<readonly Waiting[]>(waiting, subject);
  const due = all.filter(({ transaction }) => par.transactions.includes(transaction));
  const sources = { view: current, tables: atStamp.tables };
  const payee = { ...loadPayee(employeeIdOf(subject), asLastEntered(record), run.taxYear, sources), due };
  const again = payEmployee(isWhole ? payee : besideRegularPay(payee), run, par.decidedAt)?.par;
  if (!again) return [];
  const { period } = run;
  const sharesDays = period && payee.balances.paidDays.some((days) => overlaps(days, period));
  const pair = { par, again, record, due, hasPlainDays: !sharesDays && !record.formerEmployment?.length };
  return differencesBetween(inputsOf(par), inputsOf(again)).filter((difference) => isReadAlike(difference, pair));
}
