import { deductionOf, type Employee } from '../../records/employee/record.js';
import { gtnBalance, type YearToDate } from '../../records/pay/balances.js';
import { type DeferralPlan, LIMIT_GTNS } from '../../records/tables/gtn-edits.js';
import { PARAMETERS, parameterRow } from '../../records/tables/parameters.js';
import type { Tables } from '../../records/tables/tables.js';
import { dateOf, type IsoDate, yearOf } from '../../values/calendar/dates.js';
import { later } from '../../values/collections.js';
import { add, type Decimal, dec, decOrZero, isPositive, money, ZERO } from '../../values/decimal.js';

export const CHANGE_DATE_FIELDS = { '403b': 'limit403bChanged', '457b': 'limit457bChanged' } as const;

export interface DeferralLimit {
  readonly amount: Decimal;
  /** `own`, `table`, or the number of the parameter that replaces the table. */
  readonly source: string;
}

/** The limit for a tax year: the employee's own, else a 457(b) parameter, else the table with its catch-up. */
export function uncappedLimit(
  plan: DeferralPlan,
  employee: Employee,
  year: string,
  tables: Tables,
): DeferralLimit | undefined {
  const own = deductionOf(employee, LIMIT_GTNS[plan])?.limit;
  if (own !== undefined) return { amount: dec(own), source: 'own' };
  const { birthDate } = employee.elements;
  const age = birthDate === undefined ? 0 : Number(year) - yearOf(birthDate);
  const number = age >= 50 ? PARAMETERS.limit457bFrom50 : PARAMETERS.limit457bUnder50;
  const parameter = plan === '457b' ? parameterRow(tables, number, year) : undefined;
  if (parameter) return { amount: dec(parameter.value), source: number };
  const row = tables('deferral-limits').get(year);
  if (!row) return undefined;
  const catchUp = age < 50 ? undefined : age >= 60 && age <= 63 ? (row.catchUp60To63 ?? row.catchUp50) : row.catchUp50;
  return { amount: add(dec(row.limit), decOrZero(catchUp)), source: 'table' };
}

/** Parameter 111, which PPS ships as zero for none. */
export function most457b(tables: Tables): Decimal | undefined {
  const most = decOrZero(parameterRow(tables, PARAMETERS.most457b)?.value);
  return isPositive(most) ? most : undefined;
}

export const deferralLimit: typeof uncappedLimit = (plan, employee, year, tables) => {
  const limit = uncappedLimit(plan, employee, year, tables);
  const most = plan === '457b' ? most457b(tables) : undefined;
  return most && limit?.amount.gt(most) ? { amount: most, source: PARAMETERS.most457b } : limit;
};

/** A limit that is not the employee's own is set at hire and again each January 1. */
export function limitChangeDate(plan: DeferralPlan, employee: Employee, year: string): IsoDate | undefined {
  const entered = employee.elements[CHANGE_DATE_FIELDS[plan]];
  if (deductionOf(employee, LIMIT_GTNS[plan])?.limit !== undefined) return entered;
  return later(later(dateOf(Number(year), 1, 1), employee.elements.hireDate), entered);
}

/** The GTNs that share a plan's limit, the one that carries it among them: an opening balance may be given on it. */
export const gtnsOfPlan = (plan: DeferralPlan, tables: Tables): string[] => [
  LIMIT_GTNS[plan],
  ...[...tables('gtn').values()].filter(({ limit }) => limit === plan).map(({ gtn }) => gtn),
];

export const takenUnder = (gtns: readonly string[], yearToDate: YearToDate): Decimal =>
  gtns.reduce((total, gtn) => add(total, decOrZero(yearToDate.totals[gtnBalance(gtn)])), ZERO);

/** Both plans' limits and change dates, as interface files carry them. */
export function limitsOf(
  employee: Employee,
  year: string,
  tables: Tables,
  limitOf: typeof deferralLimit,
): Record<`limit${DeferralPlan}${'' | 'Changed'}`, string | undefined> {
  const amountOf = (plan: DeferralPlan): string | undefined => {
    const limit = limitOf(plan, employee, year, tables);
    return limit && money(limit.amount);
  };
  return {
    limit403b: amountOf('403b'),
    limit403bChanged: limitChangeDate('403b', employee, year),
    limit457b: amountOf('457b'),
    limit457bChanged: limitChangeDate('457b', employee, year),
  };
}
