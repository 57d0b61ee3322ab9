import type { Amounts } from '../domain/records/pay/balances.js';
import { amountsIn } from '../domain/records/pay/balances.js';
import type { Par, PlanAmount } from '../domain/records/pay/par.js';
import { creditByPeriod } from '../domain/records/pay/service-credit.js';
import { segmentKey, sumPlans } from '../domain/records/pay/ucrs-plans.js';
import { type IsoDate, monthAt } from '../domain/values/calendar/dates.js';
import type { Schedule } from '../domain/values/calendar/pay-periods.js';
import { inMonths } from '../domain/values/calendar/pay-periods.js';
import type { DecimalText } from '../domain/values/codecs.js';
import {
  add,
  addWritten,
  dec,
  decOrZero,
  isZero,
  least,
  money,
  ONE,
  sum,
  written,
  ZERO,
} from '../domain/values/decimal.js';
import { taxYearOf } from './balances.js';
import type { Projection } from './projection.js';

export interface UcrsMonth {
  readonly fwt?: DecimalText;
  /** Present in a month with pay. */
  readonly serviceCredit?: DecimalText;
  /** The same by the period in which it was earned, under `periodKey`. */
  readonly credit?: Amounts<string>;
  readonly plans: readonly PlanAmount[];
  /** In a year's opening part: what each GTN's opening balance gives to the plans. */
  readonly openings?: Readonly<Record<string, readonly PlanAmount[]>>;
}

export interface Segment {
  readonly plan: string;
  readonly gtn?: string;
  readonly amount: DecimalText;
  readonly ytd: DecimalText;
}

const partOf = (year: string, month: number): string => `${year}-${String(month).padStart(2, '0')}`;

function withCredit(credit: UcrsMonth['credit'], par: Par): UcrsMonth['credit'] {
  let all = credit;
  for (const [period, months] of creditByPeriod(par))
    all = { ...all, [period]: addWritten(all?.[period], written(months, 4), 4) };
  return all;
}

/** UCRS contributions. Each month is a part, and month 00 holds a year's opening balances. */
export const ucrs: Projection<UcrsMonth, 'EmployeePaid' | 'OpeningBalanceSet'> = {
  name: 'ucrs',
  version: 2,
  types: ['EmployeePaid', 'OpeningBalanceSet'],
  initial: { plans: [] },
  partsOf({ type, data }) {
    if (type === 'EmployeePaid') return [data.ucrs.month];
    const year = taxYearOf(data);
    return year !== undefined && (data.balance === 'fwt' || data.plans) ? [partOf(year, 0)] : [];
  },
  fold(month, { type, data }) {
    if (type === 'EmployeePaid') {
      const next = {
        // A cancellation of last year's pay lowers last year's gross, which the year-to-date balance has.
        fwt: addWritten(month.fwt, data.ucrs.month.startsWith(data.taxYear) ? data.grosses.fwt : '0.00', 2),
        serviceCredit: addWritten(month.serviceCredit, data.ucrs.serviceCredit, 4),
        credit: withCredit(month.credit, data),
        plans: month.plans.length === 0 ? data.ucrs.plans : sumPlans([...month.plans, ...data.ucrs.plans]),
      };
      const figures = [next.fwt, next.serviceCredit, ...next.plans.map(({ amount }) => amount)];
      return data.undoes &&
        !data.undoes.zeros?.includes(data.ucrs.month) &&
        figures.every((figure) => isZero(dec(figure)))
        ? { plans: [] }
        : next;
    }
    if (!data.plans) return { ...month, fwt: data.amount };
    const openings = { ...month.openings, [data.balance]: data.plans };
    return { ...month, openings, plans: sumPlans(Object.values(openings).flat()) };
  },
};

/** The parts of a year through `month`, its opening first. */
export const partsThrough = (month: string): string[] =>
  Array.from({ length: Number(month.slice(5)) + 1 }, (_, number) => partOf(month.slice(0, 4), number));

/** Each period earns at most its own length, whichever months its pay falls in. `monthOf` gives the other months. */
export function creditedService(month: string, monthOf: (month: string) => UcrsMonth): DecimalText {
  const credited = sum(amountsIn(monthOf(month).credit ?? {}), ([period, paid]) => {
    const [schedule, end] = period.split(' ') as [Schedule, IsoDate];
    let before = ZERO;
    // A check can be dated before its period ends.
    for (let { name } = monthAt(end, -2); name < month; { name } = monthAt(name, 1))
      before = add(before, decOrZero(monthOf(name).credit?.[period]));
    const length = inMonths(ONE, schedule);
    return least(before.plus(paid), length).minus(least(before, length));
  });
  return written(credited, 4);
}

export const yearToDateUnder = (plan: string, months: readonly UcrsMonth[]): DecimalText =>
  money(sum(months, ({ plans }) => sum(plans, (part) => decOrZero(part.plan === plan ? part.amount : undefined))));

/** Two plan 00 segments, then each plan with an amount in the last of `months`. */
export function segmentsOf(months: readonly UcrsMonth[], lastYearsFwt: DecimalText | undefined): Segment[] {
  const yearToDate = new Map(
    sumPlans(months.flatMap(({ plans }) => plans)).map((total) => [segmentKey(total), total.amount]),
  );
  return [
    { plan: '00', amount: '0.00', ytd: money(sum(months, ({ fwt }) => decOrZero(fwt))) },
    { plan: '00', amount: '0.00', ytd: lastYearsFwt ?? '0.00' },
    ...(months.at(-1)?.plans ?? []).map((part) => ({ ...part, ytd: yearToDate.get(segmentKey(part)) ?? '0.00' })),
  ];
}
