import * as E from 'fp-ts/lib/Either.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { Difference } from '../../domain/records/log/integrity-events.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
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
const TERMS = /^(distributions|transactions)\.[^.]+\.(rate|amount|salary|percent|coveredDays|hours|fau|dos|title)$/;
const GROSS_INPUTS = /^(fica|retirement|oasdiBase|oasdiBefore|compensationLimit|planYearBefore|homeDept|paySchedule)$/;
const ELECTIONS = /^deductions\.\d+\.(monthly|allowances|otherIncome|w4Deductions|credits|extra|itemized)$/;
const BALANCES = /^(leave\.vacation\.before|deductions\.\d+\.(decliningBalance|medicareBefore|supplementalBefore))$/;
/** These move with the pay, so they are compared where today's rules come to the same pay. */
const RATES = /^deductions\.\d+\.(percent|bracket|baseTax|offset|credit|standardDeduction|lowIncome|rates)$/;

const linesOf = ({ earnings }: Par, transaction: number): string =>
  earnings
    .flatMap((line) => (line.transaction === transaction ? `${line.distribution} ${line.working.rule}` : []))
    .join();

/** Time that is now shared among rates, capped or repriced has other lines than it had. */
const isPricedAsThen = ({ transaction, code, retro }: Waiting, par: Par, again: Par): boolean =>
  code !== 'RX' && !retro && linesOf(par, transaction) === linesOf(again, transaction);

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
  const isSamePay = par.grosses.total === again.grosses.total;
  return differencesBetween(inputsOf(par), inputsOf(again)).filter(({ input, recorded, logged }) => {
    const [kind, name = ''] = input.split('.');
    const isOnBoth = recorded !== null && logged !== null;
    if (kind === 'distributions') return TERMS.test(input) && !sharesDays && !input.includes('#');
    if (kind === 'transactions') {
      const item = due.find(({ transaction }) => transaction === Number.parseInt(name, 10));
      return TERMS.test(input) && item !== undefined && isPricedAsThen(item, par, again);
    }
    if (RATES.test(input) || ELECTIONS.test(input)) return isSamePay;
    return GROSS_INPUTS.test(input) || (BALANCES.test(input) && isOnBoth);
  });
}
