import { addDays } from '../domain/calendar/dates.js';
import { addWritten, dec, decOrZero, isPositive, isZero, least, money, written } from '../domain/decimal.js';
import { applyPatch } from '../domain/fields/patches.js';
import type { DataOf } from '../domain/log/events.js';
import {
  type Balances,
  GROSS_NAMES,
  gtnBalance,
  isLeaveBalance,
  openingName,
  type PaidDays,
  planYearBalance,
  type SuspenseItem,
  type Totals,
  type YearToDate,
} from '../domain/pay/balances.js';
import type { Par } from '../domain/pay/par.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

type Opening = DataOf<'OpeningBalanceSet'>;

const NOTHING = '0.00';

/** The tax year that an opening balance belongs to, if it is a year-to-date one. */
export const taxYearOf = ({ balance, year }: Opening): string | undefined =>
  balance === 'plan_year' ? undefined : year;

function withOpening<T extends Totals>(state: T, { balance, year, amount }: Opening): T {
  const name = openingName(balance, year);
  const total = decOrZero(state.totals[name]).minus(decOrZero(state.openings[name])).plus(amount);
  return {
    ...state,
    totals: { ...state.totals, [name]: written(total, isLeaveBalance(balance) ? 6 : 2) },
    openings: { ...state.openings, [name]: amount },
  };
}

function drawnFrom(suspense: readonly SuspenseItem[], gtn: string, amount: string): SuspenseItem[] {
  let left = dec(amount);
  return suspense.flatMap((item) => {
    if (item.gtn !== gtn || !isPositive(left)) return item;
    const drawn = least(left, dec(item.amount));
    left = left.minus(drawn);
    const rest = dec(item.amount).minus(drawn);
    return isZero(rest) ? [] : { ...item, amount: money(rest) };
  });
}

function withPaidDays(
  stretches: readonly PaidDays[],
  { automaticFrom: begin, periodEnd: end, paySchedule: schedule }: Par,
): readonly PaidDays[] {
  if (begin === undefined) return stretches;
  const last = stretches.at(-1);
  return last?.schedule === schedule && addDays(last.end, 1) === begin
    ? stretches.with(-1, { schedule, begin: last.begin, end })
    : [...stretches, { schedule, begin, end }];
}

function afterPay(state: Balances, par: Par): Balances {
  const totals = { ...state.totals };
  for (const { balance, hours } of par.leave) totals[balance] = addWritten(totals[balance], hours, 6);
  const planYear = planYearBalance(par.planYear);
  if (par.grosses.retirement !== NOTHING) totals[planYear] = addWritten(totals[planYear], par.grosses.retirement, 2);
  let { declining, suspense } = state;
  for (const { gtn, declined, fromSuspense, toSuspense } of par.deductions) {
    if (declined)
      declining = { ...declining, [gtnBalance(gtn)]: money(decOrZero(declining[gtnBalance(gtn)]).minus(declined)) };
    if (fromSuspense) suspense = drawnFrom(suspense, gtn, fromSuspense);
    if (toSuspense) suspense = [...suspense, { gtn, since: par.checkDate, amount: toSuspense }];
  }
  return {
    totals,
    openings: state.openings,
    declining,
    suspense,
    paidDays: withPaidDays(state.paidDays, par),
    lastControlNumber: par.controlNumber,
    lastNet: par.cycle === par.paySchedule ? par.net : state.lastNet,
  };
}

/** The balances that carry on from year to year: leave, declining balances and suspense. */
export const balances: Projection<Balances, 'EmployeePaid' | 'OpeningBalanceSet' | 'DeductionSet'> = {
  name: 'balances',
  version: 1,
  types: ['EmployeePaid', 'OpeningBalanceSet', 'DeductionSet'],
  initial: { totals: {}, openings: {}, declining: {}, suspense: [], paidDays: [], lastControlNumber: 0 },
  partsOf({ type, data }) {
    if (type === 'OpeningBalanceSet') return taxYearOf(data) === undefined ? ONLY_WHOLE : [];
    return type === 'EmployeePaid' || data.fields.balance !== undefined ? ONLY_WHOLE : [];
  },
  fold(state, { type, data }) {
    if (type === 'EmployeePaid') return afterPay(state, data);
    if (type === 'OpeningBalanceSet') return withOpening(state, data);
    return {
      ...state,
      declining: applyPatch(state.declining, { [gtnBalance(data.gtn)]: data.fields.balance ?? null }),
    };
  },
};

/** The year-to-date balances. Each tax year is a part. */
export const yearToDate: Projection<YearToDate, 'EmployeePaid' | 'OpeningBalanceSet'> = {
  name: 'year-to-date',
  version: 1,
  types: ['EmployeePaid', 'OpeningBalanceSet'],
  initial: { totals: {}, openings: {} },
  partsOf({ type, data }) {
    const year = type === 'EmployeePaid' ? data.taxYear : taxYearOf(data);
    return year === undefined ? [] : [year];
  },
  fold(state, { type, data }) {
    if (type === 'OpeningBalanceSet') return withOpening(state, data);
    const totals = { ...state.totals };
    const post = (name: string, amount: string): void => {
      if (amount !== NOTHING) totals[name] = addWritten(totals[name], amount, 2);
    };
    for (const name of GROSS_NAMES) post(name, data.grosses[name]);
    if (data.cycle === 'XX') post('supplemental', data.grosses.fwt);
    for (const { gtn, amount } of data.deductions) post(gtnBalance(gtn), amount);
    return { totals, openings: state.openings };
  },
};
