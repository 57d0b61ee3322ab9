import { type MonthlyShare, PERIODS_A_YEAR, shareOf } from '../calendar/pay-periods.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  divide,
  fraction,
  isZero,
  least,
  money,
  r2,
  sum,
  whole,
  ZERO,
} from '../decimal.js';
import { unitOf } from '../edb/record.js';
import { rowKey, type TableRow } from '../tables/tables.js';
import { planYearBalance } from './balances.js';
import type { Due } from './collection.js';
import { countsAsTime, type Earning } from './earning.js';
import { percentOf } from './fica.js';
import type { PayRun } from './pay-run.js';
import type { Payee } from './payee.js';

export type RetirementRates = TableRow<'retirement-rates'>;

const isCovered = ({ dos }: Earning): boolean => dos.retirement === 'Y' && dos.negative === 'N';

export function retirementGross(lines: readonly Earning[], { employee, balances }: Payee, run: PayRun): Decimal {
  if (employee.elements.retirement === 'N') return ZERO;
  const before = decOrZero(balances.totals[planYearBalance(run.planYear)]);
  return least(
    sum(lines.filter(isCovered), ({ gross }) => gross),
    atLeastZero(dec(run.compensationLimit).minus(before)),
  );
}

/** The rates of the bargaining unit of the first covered line, if it has its own; else the general ones. */
export function retirementRatesOf(lines: readonly Earning[], payee: Payee, run: PayRun): RetirementRates | undefined {
  const { employee, employeeId, tables, findings } = payee;
  const ofPlan = run.retirementRates.get(employee.elements.retirement) ?? [];
  const appointment = lines.find(isCovered)?.appointment;
  const unit = appointment && ofPlan.some((row) => row.unit) ? unitOf(tables, employee, appointment) : undefined;
  const rates = ofPlan.find((row) => row.unit === unit) ?? ofPlan.find((row) => row.unit === undefined);
  if (rates && tables('gtn').get(rates.gtn)?.routine === 'retirement') return rates;
  return findings.reject(
    { employeeId },
    `retirement code ${employee.elements.retirement} has no rate and GTN for a period ending ${run.periodEnd}`,
    "import a row into retirement-rates, or correct the employee's code",
  );
}

export function employeeContribution(
  gross: Decimal,
  rates: RetirementRates,
  share: MonthlyShare,
  payee: Payee,
  run: PayRun,
): Due {
  const before = payee.yearToDate.totals.retirement;
  const pastBase = atLeastZero(least(gross, add(decOrZero(before), gross).minus(dec(run.fica.oasdiBase))));
  const offset = shareOf(dec(rates.monthlyOffset), share);
  const percents = isZero(pastBase)
    ? gross.times(dec(rates.employeePercent))
    : gross
        .minus(pastBase)
        .times(dec(rates.employeePercent))
        .plus(pastBase.times(dec(rates.percentAboveOasdiBase)));
  const working = {
    rule: 'retirement',
    rates: rowKey('retirement-rates', rates),
    percent: rates.employeePercent,
    offset: money(offset),
  };
  return {
    amount: atLeastZero(r2(fraction(percents).minus(offset))),
    working: isZero(pastBase)
      ? working
      : {
          ...working,
          rule: 'retirement-past-base',
          retirementBefore: before ?? '0.00',
          pastBase: money(pastBase),
          secondPercent: rates.percentAboveOasdiBase,
        },
  };
}

export const employerContribution = (gross: Decimal, rates: RetirementRates): Due => ({
  amount: atLeastZero(percentOf(gross, rates.employerPercent)),
  working: { rule: 'retirement-employer', rates: rowKey('retirement-rates', rates), percent: rates.employerPercent },
});

const isOvertime = ({ dos }: Earning): boolean => dos.hoursType === 'O' || dos.hoursType === 'P';

/** Covered time in months. The cap of one month applies to a month's sum, so not here. */
export function serviceCredit(lines: readonly Earning[], { employee }: Payee): Decimal {
  if (employee.elements.retirement === 'N') return ZERO;
  return sum(
    lines.filter((line) => isCovered(line) && countsAsTime(line) && !isOvertime(line)),
    ({ percent, schedule }) =>
      PERIODS_A_YEAR[schedule] === 12 ? percent : divide(percent.times('12'), whole(PERIODS_A_YEAR[schedule]), 4),
  );
}
