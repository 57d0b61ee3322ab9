import type { DataOf } from '../domain/records/log/events.js';
import type { YearlyName } from '../domain/records/pay/balances.js';
import {
  amountsIn,
  type Balances,
  GROSS_NAMES,
  gtnBalance,
  isLeaveBalance,
  openingName,
  orderBalance,
  type PaidDays,
  planYearBalance,
  type Totals,
  type YearToDate,
} from '../domain/records/pay/balances.js';
import { type Par, paysPeriod } from '../domain/records/pay/par.js';
import { withSuspense } from '../domain/records/pay/suspense.js';
import { addDays, type IsoDate, overlaps } from '../domain/values/calendar/dates.js';
import type { DecimalText } from '../domain/values/codecs.js';
import { later } from '../domain/values/collections.js';
import { addWritten, dec, decOrZero, isZero, money, negated, written } from '../domain/values/decimal.js';
import { applyPatch } from '../domain/values/fields/patches.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

type Opening = DataOf<'OpeningBalanceSet'>;

const NOTHING = '0.00';
/** A past month's statements need everyone's balances as each PAR left them, and a PAR is slow to read. */
const FEW_PARS = 4;

/** The tax year that an opening balance belongs to, if it is a year-to-date one. */
export const taxYearOf = ({ balance, year }: Opening): string | undefined =>
  balance === 'plan_year' ? undefined : year;

/** After an undo, a total that is back at zero is as if it had never been. */
const withoutZeros = <T extends Totals<string>>(state: T, kept: readonly string[] = []): T => ({
  ...state,
  totals: Object.fromEntries(
    amountsIn(state.totals).filter(
      ([name, total]) => name in state.openings || kept.includes(name) || !isZero(dec(total)),
    ),
  ),
});

function withOpening<T extends Totals<string>>(state: T, { balance, year, amount, cleared }: Opening): T {
  const name = openingName(balance, year);
  const total = decOrZero(state.totals[name]).minus(decOrZero(state.openings[name])).plus(amount);
  const next = {
    ...state,
    totals: { ...state.totals, [name]: written(total, isLeaveBalance(balance) ? 6 : 2) },
    openings: applyPatch(state.openings, { [name]: cleared ? null : amount }),
  };
  return cleared ? withoutZeros(next) : next;
}

function withPaidDays(stretches: readonly PaidDays[], par: Par): readonly PaidDays[] {
  const { automaticFrom: begin, periodEnd: end, paySchedule: schedule } = par;
  if (begin === undefined) return stretches;
  if (par.payType === 'cancellation')
    return stretches.flatMap((days) =>
      days.schedule === schedule && overlaps(days, { begin, end })
        ? [
            { ...days, end: addDays(begin, -1) },
            { ...days, begin: addDays(end, 1) },
          ].filter((rest) => rest.begin <= rest.end)
        : days,
    );
  const last = stretches.at(-1);
  return last?.schedule === schedule && addDays(last.end, 1) === begin
    ? stretches.with(-1, { schedule, begin: last.begin, end })
    : [...stretches, { schedule, begin, end }];
}

function lastPayAfter({ lastNet, lastPay }: Balances, par: Par): Pick<Balances, 'lastNet' | 'lastPay'> {
  const { controlNumber, periodEnd, decidedAt, net, cancels } = par;
  if (paysPeriod(par) && par.cycle === par.paySchedule)
    return { lastNet: net, lastPay: { par: controlNumber, periodEnd, decidedAt, netBefore: lastNet } };
  if (!lastPay || cancels !== lastPay.par) return { lastNet, lastPay };
  const { netBefore, ...cancelled } = lastPay;
  return { lastNet: netBefore, lastPay: cancelled };
}

function afterPay(state: Balances, par: Par): Balances {
  const totals = { ...state.totals };
  for (const { balance, hours } of par.leave) totals[balance] = addWritten(totals[balance], hours, 6);
  const planYear = planYearBalance(par.planYear);
  if (par.grosses.retirement !== NOTHING) totals[planYear] = addWritten(totals[planYear], par.grosses.retirement, 2);
  let { declining, suspense } = state;
  for (const { gtn, declined, suspense: changes, orders = [] } of par.deductions) {
    for (const part of orders) {
      const left = part.declined && declining[orderBalance(part.order)];
      if (left && part.declined)
        declining = { ...declining, [orderBalance(part.order)]: money(dec(left).minus(part.declined)) };
    }
    if (declined)
      declining = { ...declining, [gtnBalance(gtn)]: money(decOrZero(declining[gtnBalance(gtn)]).minus(declined)) };
    if (changes)
      suspense = withSuspense(
        suspense,
        changes.map((change) => ({ gtn, ...change })),
      );
  }
  return {
    totals,
    openings: state.openings,
    declining,
    suspense,
    paidDays: withPaidDays(state.paidDays, par),
    lastControlNumber: par.controlNumber,
    paidThrough: par.earnings.reduce<IsoDate | undefined>(
      (last, { periodEnd }) => later(periodEnd, last),
      state.paidThrough,
    ),
    ...lastPayAfter(state, par),
  };
}

const CARRIED = [
  'EmployeePaid',
  'OpeningBalanceSet',
  'DeductionSet',
  'OrderSet',
  'OrderDeleted',
  'PtoCleared',
  'RetirementGrossAdded',
  'SuspenseAged',
  'SuspenseRestored',
] as const;

/** The balances that carry on from year to year: leave, declining balances and suspense. */
export const balances: Projection<Balances, (typeof CARRIED)[number]> = {
  name: 'balances',
  version: 4,
  snapshotEvery: FEW_PARS,
  types: CARRIED,
  initial: { totals: {}, openings: {}, declining: {}, suspense: [], paidDays: [], lastControlNumber: 0 },
  partsOf({ type, data }) {
    if (type === 'OpeningBalanceSet') return taxYearOf(data) === undefined ? ONLY_WHOLE : [];
    return (type === 'DeductionSet' || type === 'OrderSet') && data.fields.balance === undefined ? [] : ONLY_WHOLE;
  },
  fold(state, { type, data }) {
    switch (type) {
      case 'EmployeePaid': {
        const next = afterPay(state, data);
        if (!data.undoes) return next;
        const { lastNet, lastPay, paidThrough, zeros } = data.undoes;
        return withoutZeros({ ...next, lastNet, lastPay, paidThrough }, zeros);
      }
      case 'OpeningBalanceSet':
        return withOpening(state, data);
      case 'DeductionSet':
        return {
          ...state,
          declining: applyPatch(state.declining, { [gtnBalance(data.gtn)]: data.fields.balance ?? null }),
        };
      case 'OrderSet':
      case 'OrderDeleted': {
        const left = type === 'OrderSet' ? (data.fields.balance as DecimalText | null) : null;
        return { ...state, declining: applyPatch(state.declining, { [orderBalance(data.order)]: left }) };
      }
      case 'PtoCleared':
        return { ...state, totals: { ...state.totals, pto: addWritten(state.totals.pto, negated(data.hours), 6) } };
      case 'RetirementGrossAdded': {
        const name = planYearBalance(data.planYear);
        const gross = addWritten(state.totals[name], data.gross, 2);
        return { ...state, totals: applyPatch(state.totals, { [name]: isZero(dec(gross)) ? null : gross }) };
      }
      case 'SuspenseRestored':
        return { ...state, suspense: withSuspense(state.suspense, data.items) };
      case 'SuspenseAged': {
        const gone = [...data.writtenOff, ...data.billed].map((item) => ({ ...item, amount: negated(item.amount) }));
        return { ...state, suspense: withSuspense(state.suspense, gone) };
      }
    }
  },
};

/** The year-to-date balances. Each tax year is a part. */
export const yearToDate: Projection<YearToDate, 'EmployeePaid' | 'OpeningBalanceSet'> = {
  name: 'year-to-date',
  version: 2,
  snapshotEvery: FEW_PARS,
  types: ['EmployeePaid', 'OpeningBalanceSet'],
  initial: { totals: {}, openings: {} },
  partsOf({ type, data }) {
    const year = type === 'EmployeePaid' ? data.taxYear : taxYearOf(data);
    return year === undefined ? [] : [year];
  },
  fold(state, { type, data }) {
    if (type === 'OpeningBalanceSet') return withOpening(state, data);
    const totals = { ...state.totals };
    const post = (name: YearlyName, amount: DecimalText): void => {
      if (amount !== NOTHING) totals[name] = addWritten(totals[name], amount, 2);
    };
    for (const name of GROSS_NAMES) post(name, data.grosses[name]);
    if (data.cycle === 'XX') post('supplemental', data.grosses.fwt);
    for (const { gtn, amount } of data.deductions) post(gtnBalance(gtn), amount);
    const next = { totals, openings: state.openings };
    return data.undoes ? withoutZeros(next, data.undoes.zeros) : next;
  },
};
