import { type Appointment, type Employee, unitOf } from '../../records/employee/record.js';
import { planYearBalance } from '../../records/pay/balances.js';
import type { Working } from '../../records/pay/working.js';
import { rowKey, rowsOf, type TableRow, type Tables } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { inMonths, type MonthlyShare, shareOf } from '../../values/calendar/pay-periods.js';
import { byText } from '../../values/collections.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  fraction,
  isZero,
  least,
  money,
  r2,
  subtract,
  sum,
  ZERO,
} from '../../values/decimal.js';
import { countsAsTime, type Earning, isCovered } from '../earnings/earning.js';
import type { Payee } from '../earnings/payee.js';
import type { Due } from './collection.js';
import { percentOf } from './fica.js';
import type { PayRun } from './pay-run.js';

export type RetirementRates = TableRow<'retirement-rates'>;

export function retirementGross(lines: readonly Earning[], { employee, balances }: Payee, run: PayRun): Decimal {
  if (employee.elements.retirement === 'N') return ZERO;
  const before = decOrZero(balances.totals[planYearBalance(run.planYear)]);
  return least(
    sum(lines.filter(isCovered), ({ gross }) => gross),
    atLeastZero(dec(run.compensationLimit).minus(before)),
  );
}

/** The latest row in force at the period end: the bargaining unit's own if it has one, else the general one. */
export function ratesFor(
  employee: Employee,
  appointment: Appointment | undefined,
  periodEnd: IsoDate,
  tables: Tables,
): RetirementRates | undefined {
  const inForce = rowsOf(tables, 'retirement-rates')
    .filter(({ retirement, effective }) => retirement === employee.elements.retirement && effective <= periodEnd)
    .sort(byText(({ effective }) => effective));
  const unit = appointment && inForce.some((row) => row.unit) ? unitOf(tables, employee, appointment) : undefined;
  return inForce.findLast((row) => row.unit === unit) ?? inForce.findLast((row) => row.unit === undefined);
}

/** The unit is that of the first covered line. */
export function retirementRatesOf(lines: readonly Earning[], payee: Payee, run: PayRun): RetirementRates | undefined {
  const { employee, employeeId, tables, findings } = payee;
  const rates = ratesFor(employee, lines.find(isCovered)?.appointment, run.periodEnd, tables);
  if (rates && tables('gtn').get(rates.gtn)?.routine === 'retirement') return rates;
  return findings.reject(
    { employeeId },
    `retirement code ${employee.elements.retirement} has no rate and GTN for a period ending ${run.periodEnd}`,
    "import a row into retirement-rates, or correct the employee's code",
  );
}

export function contributionOn(
  gross: Decimal,
  pastBase: Decimal,
  rates: RetirementRates,
  share: MonthlyShare,
): Decimal {
  const below = subtract(gross, pastBase).times(dec(rates.employeePercent));
  const percents = isZero(pastBase) ? below : below.plus(pastBase.times(dec(rates.percentAboveOasdiBase)));
  return atLeastZero(r2(subtract(fraction(percents), shareOf(dec(rates.monthlyOffset), share))));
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
  const working: Working = {
    rule: 'retirement',
    rates: rowKey('retirement-rates', rates),
    percent: rates.employeePercent,
    offset: money(offset),
  };
  return {
    amount: contributionOn(gross, pastBase, rates, share),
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

/** Covered time in months. The cap is on all that a period earns, so it is applied on reading. */
export function serviceCredit(lines: readonly Earning[], { employee }: Payee): Decimal {
  if (employee.elements.retirement === 'N') return ZERO;
  return sum(
    lines.filter((line) => isCovered(line) && countsAsTime(line) && !isOvertime(line)),
    ({ percent, schedule }) => inMonths(percent, schedule),
  );
}
