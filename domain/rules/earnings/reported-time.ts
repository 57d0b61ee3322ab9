import { recordOn, schedulesEver } from '../../records/employee/dated.js';
import { appointmentOf } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import { apportioned } from '../../records/pay/benefits.js';
import type { Rule, Working } from '../../records/pay/working.js';
import type { Correction, Transaction, Waiting } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { type Schedule, STANDARD_HOURS } from '../../values/calendar/pay-periods.js';
import { UNIT_OF_SCHEDULE } from '../../values/calendar/rate-units.js';
import type { DecimalText } from '../../values/codecs.js';
import { type Decimal, dec, decOrZero, divide, money, r2, whole, written, ZERO } from '../../values/decimal.js';
import { type Earning, type Measure, signedBy } from './earning.js';
import type { Priced } from './funding.js';
import {
  type Funding,
  fundingsOf,
  knewTimeCode,
  ownPeriod,
  repeatsAutomaticPay,
  type TransactionContext,
} from './funding.js';
import { rateCodeOf } from './rates.js';
import { rateIn } from './stretches.js';

interface PayRate {
  readonly rate: Decimal;
  readonly code: Earning['rateCode'];
  /** The schedule whose period a salaried rate is for. */
  readonly per: Schedule;
  readonly inputs?: Readonly<Record<string, string>> | undefined;
}

function payRateOf(
  transaction: Transaction,
  { stretch, appointment, period }: Funding,
  context: TransactionContext,
): PayRate {
  const ofAppointment = appointment?.rateCode ?? 'A';
  if (transaction.rate !== undefined || !stretch) {
    const code = transaction.rateCode ?? (transaction.hours === undefined ? ofAppointment : 'H');
    return { rate: decOrZero(transaction.rate), code, per: period.schedule };
  }
  // A percent is of its own period, whatever schedule those days have come to be on.
  const isOfPeriod = transaction.hours === undefined && schedulesEver(context.employee).includes(period.schedule);
  const per = isOfPeriod ? period.schedule : stretch.schedule;
  const isHourly = rateCodeOf(stretch.appointment, stretch.distribution.dos, context.tables) === 'H';
  const unit = isHourly ? 'hour' : UNIT_OF_SCHEDULE[per];
  return { ...rateIn(unit, stretch, context), code: ofAppointment, per };
}

const flat = (rule: Rule, amount: Decimal): Measure => ({
  rate: amount,
  rateCode: 'B',
  hours: ZERO,
  percent: ZERO,
  gross: r2(amount),
  working: { rule },
});

function measure(transaction: Transaction, funding: Funding, context: TransactionContext): Measure {
  // RX says by its code that it reduces, so a minus sign on it adds nothing.
  const size = (text: DecimalText | undefined): Decimal =>
    transaction.code === 'RX' ? decOrZero(text).abs() : decOrZero(text);
  if (transaction.amount !== undefined) return flat('reported-amount', size(transaction.amount));
  const { rate, code, per, inputs: conversion } = payRateOf(transaction, funding, context);
  const { routine } = funding.dos;
  if (routine === 'amount' || (code === 'B' && !funding.dos.balance)) return flat('reported-agreement', rate);
  const { workingHours } = funding.period;
  const inputs = { workingHours: workingHours.toFixed(), ...conversion };
  if (transaction.hours === undefined) {
    const percent = size(transaction.percent);
    const hours = r2(percent.times(workingHours));
    const gross = r2(rate.times(code === 'H' ? hours : percent));
    return {
      rate,
      rateCode: code,
      hours,
      percent,
      gross,
      working: { rule: code === 'H' ? 'reported-percent-hourly' : 'reported-percent-salaried', ...inputs },
    };
  }
  const hours = size(transaction.hours);
  const percent = divide(hours, workingHours, 4);
  const hourly = code === 'H' ? rate : divide(rate, whole(STANDARD_HOURS[per]), 4);
  const working: Working =
    code === 'H'
      ? { rule: 'reported-hours', ...inputs }
      : { rule: 'reported-hours-salaried', salary: money(rate), standardHours: String(STANDARD_HOURS[per]), ...inputs };
  return { rate: hourly, rateCode: 'H', hours, percent, gross: r2(hourly.times(hours)), working };
}

function isCoveredLeave({ code }: Transaction, { dos, appointment }: Funding): boolean {
  if (dos.routine !== 'leave' || code === 'TX' || code === 'RA') return false;
  return code === 'TE' || appointment?.timeCode === 'R';
}

/** Retro has worked the figures out, and they hold whatever becomes of the distribution. */
function retroEarning(
  transaction: Priced,
  retro: NonNullable<Waiting['retro']>,
  context: TransactionContext,
): Earning | undefined {
  const { employee, at } = context;
  const dos = lookUp(context, 'dos', transaction.dos ?? '', at('dos'));
  if (!dos) return undefined;
  return {
    code: transaction.code,
    dos,
    title: transaction.title ?? '',
    fau: transaction.fau ?? '',
    periodEnd: transaction.periodEnd,
    schedule: (!retro.compressed && retro.corrects[0]?.schedule) || ownPeriod(transaction, employee).schedule,
    appointment: appointmentOf(recordOn(employee, transaction.periodEnd), retro.appointment),
    distribution: transaction.distribution,
    transaction: transaction.transaction,
    workStudy: transaction.workStudy,
    rate: decOrZero(transaction.rate),
    rateCode: transaction.rateCode ?? 'B',
    hours: decOrZero(transaction.hours),
    percent: decOrZero(transaction.percent),
    gross: decOrZero(transaction.amount),
    rateAdjustment: transaction.code === 'RA',
    retro: retro.compressed ? 'compressed' : 'single',
    coveredByAutomaticPay: false,
    working: retro.interest
      ? { rule: 'retro-interest', terms: retro.interest }
      : { rule: 'retro', corrects: retro.corrects.map(describeCorrection).join('; '), settled: retro.settled },
  };
}

const describeCorrection = ({ periodEnd, due, paid, amount, lines }: Correction): string =>
  `${amount} for ${periodEnd}, where ${due} is due and ${paid} was paid${lines.map(({ par, sequence }) => `, PAR ${par} line ${sequence}`).join('')}`;

function lineOf(transaction: Priced, funding: Funding, context: TransactionContext): Earning {
  const { dos, stretch } = funding;
  const figures = measure(transaction, funding, context);
  const isRepeat =
    repeatsAutomaticPay(transaction, funding, context.employee) &&
    !knewTimeCode(transaction, stretch, context.employee);
  const covered = isRepeat || isCoveredLeave(transaction, funding);
  const unpaid = covered || dos.routine === 'none';
  const directed = (value: Decimal): Decimal => (transaction.code === 'RX' ? value.neg() : value);
  return {
    code: transaction.code,
    dos,
    title: funding.title,
    fau: funding.fau,
    periodEnd: transaction.periodEnd,
    schedule: funding.period.schedule,
    appointment: funding.appointment,
    distribution: funding.distribution?.distribution,
    transaction: transaction.transaction,
    workStudy: funding.workStudy,
    workedOn: transaction.workedOn,
    rate: figures.rate,
    rateCode: figures.rateCode,
    hours: directed(figures.hours),
    percent: directed(figures.percent),
    gross: unpaid ? ZERO : directed(signedBy(dos, figures.gross)),
    rateAdjustment: transaction.code === 'RA',
    coveredByAutomaticPay: covered,
    working: unpaid ? { rule: isRepeat ? 'time-covered' : covered ? 'leave-covered' : 'hours-only' } : figures.working,
  };
}

const isPricedAlike = (a: Earning, b: Earning): boolean =>
  a.gross.eq(b.gross) && a.fau === b.fau && a.title === b.title && a.workStudy === b.workStudy;

/** Time without a date is shared by weekdays among the stretches that would price it differently. */
function sharedOut(
  transaction: Priced,
  fundings: readonly Funding[],
  whole: readonly Earning[],
  context: TransactionContext,
): Earning[] {
  const shares: { funding: Funding; from: IsoDate | undefined; weekdays: number }[] = [];
  for (const [at, funding] of fundings.entries()) {
    const [line, before] = [whole[at], whole[at - 1]];
    const joined = line && before && isPricedAlike(line, before) ? shares.pop() : undefined;
    shares.push({
      funding,
      from: joined?.from ?? funding.stretch?.begin,
      weekdays: (joined?.weekdays ?? 0) + funding.weekdays,
    });
  }
  if (shares.length === 1) return whole.slice(-1);
  const [field, places] = transaction.hours === undefined ? (['percent', 4] as const) : (['hours', 2] as const);
  const parts = apportioned(
    decOrZero(transaction[field]),
    shares.map(({ weekdays }) => dec(`${weekdays}`)),
    places,
  );
  const all = shares.reduce((count, { weekdays }) => count + weekdays, 0);
  return shares.map(({ funding, from, weekdays }, at) => {
    const line = lineOf({ ...transaction, [field]: written(parts[at] ?? ZERO, places) }, funding, context);
    const shared = {
      reported: transaction[field],
      shareOfWeekdays: `${weekdays} of ${all}`,
      from,
      through: funding.stretch?.end,
    };
    return { ...line, working: { ...line.working, ...shared } };
  });
}

/** The lines that an earnings transaction pays, overtime at straight time. If there are none, `findings` says why. */
export function reportedEarnings(transaction: Priced, context: TransactionContext): Earning[] {
  if (transaction.retro) return [retroEarning(transaction, transaction.retro, context) ?? []].flat();
  const fundings = fundingsOf(transaction, context) ?? [];
  const whole = fundings.map((funding) => lineOf(transaction, funding, context));
  // An amount is not time, and a payout of leave is at the last rate.
  const isTime = whole.every(({ rateCode, dos }) => rateCode !== 'B' && !(dos.routine === 'time' && dos.balance));
  return whole.length > 1 && isTime ? sharedOut(transaction, fundings, whole, context) : whole.slice(-1);
}
