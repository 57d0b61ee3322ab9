import { appointmentOf } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { Rule, Working } from '../../records/pay/working.js';
import type { Correction, Transaction, Waiting } from '../../records/time/transaction.js';
import { type Schedule, STANDARD_HOURS } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { type Decimal, dec, decOrZero, divide, r2, whole, ZERO } from '../../values/decimal.js';
import { type Earning, type Measure, signedBy } from './earning.js';
import { type Funding, fundingOf, ownPeriod, type TransactionContext } from './funding.js';

interface PayRate {
  readonly text: DecimalText;
  readonly code: Earning['rateCode'];
  /** The schedule whose period a salaried rate is for. */
  readonly per: Schedule;
}

function rateOf(
  transaction: Transaction,
  { distribution, appointment, period }: Funding,
  paySchedule: Schedule,
): PayRate {
  const ofAppointment = appointment?.rateCode ?? 'A';
  if (transaction.rate === undefined) return { text: distribution?.rate ?? '0', code: ofAppointment, per: paySchedule };
  const code = transaction.rateCode ?? (transaction.hours === undefined ? ofAppointment : 'H');
  return { text: transaction.rate, code, per: period.schedule };
}

const flat = (rule: Rule, amount: Decimal): Measure => ({
  rate: amount,
  rateCode: 'B',
  hours: ZERO,
  percent: ZERO,
  gross: r2(amount),
  working: { rule },
});

function measure(transaction: Transaction, funding: Funding, paySchedule: Schedule): Measure {
  // RX says by its code that it reduces, so a minus sign on it adds nothing.
  const size = (text: DecimalText | undefined): Decimal =>
    transaction.code === 'RX' ? decOrZero(text).abs() : decOrZero(text);
  if (transaction.amount !== undefined) return flat('reported-amount', size(transaction.amount));
  const { text, code, per } = rateOf(transaction, funding, paySchedule);
  const rate = dec(text);
  const { routine } = funding.dos;
  if (routine === 'amount' || (code === 'B' && !funding.dos.balance)) return flat('reported-agreement', rate);
  const { workingHours } = funding.period;
  const inputs = { workingHours: workingHours.toFixed() };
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
      : { rule: 'reported-hours-salaried', salary: text, standardHours: String(STANDARD_HOURS[per]), ...inputs };
  return { rate: hourly, rateCode: 'H', hours, percent, gross: r2(hourly.times(hours)), working };
}

function isCoveredLeave({ code }: Transaction, { dos, appointment }: Funding): boolean {
  if (dos.routine !== 'leave' || code === 'TX' || code === 'RA') return false;
  return code === 'TE' || appointment?.timeCode === 'R';
}

/** Retro has worked the figures out, and they hold whatever becomes of the distribution. */
function retroEarning(
  transaction: Waiting,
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
    schedule: ownPeriod(transaction, employee.elements.paySchedule).schedule,
    appointment: appointmentOf(employee, retro.appointment),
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
      : { rule: 'retro', corrects: retro.corrects.map(describeCorrection).join('; ') },
  };
}

const describeCorrection = ({ periodEnd, due, paid, amount, lines }: Correction): string =>
  `${amount} for ${periodEnd}, where ${due} is due and ${paid} was paid${lines.map(({ par, sequence }) => `, PAR ${par} line ${sequence}`).join('')}`;

/** The line that an earnings transaction pays, overtime at straight time. If there is none, `findings` says why. */
export function reportedEarning(transaction: Waiting, context: TransactionContext): Earning | undefined {
  if (transaction.retro) return retroEarning(transaction, transaction.retro, context);
  const funding = fundingOf(transaction, context);
  if (!funding) return undefined;
  const { dos } = funding;
  const figures = measure(transaction, funding, context.employee.elements.paySchedule);
  const covered = isCoveredLeave(transaction, funding);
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
    rate: figures.rate,
    rateCode: figures.rateCode,
    hours: directed(figures.hours),
    percent: directed(figures.percent),
    gross: unpaid ? ZERO : directed(signedBy(dos, figures.gross)),
    rateAdjustment: transaction.code === 'RA',
    coveredByAutomaticPay: covered,
    working: unpaid ? { rule: covered ? 'leave-covered' : 'hours-only' } : figures.working,
  };
}
