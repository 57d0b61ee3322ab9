import type { Distribution, Employee } from '../../records/employee/record.js';
import { appointmentOf, isInEffect } from '../../records/employee/record.js';
import type { EarningsLine } from '../../records/pay/par.js';
import { Findings } from '../../records/tables/findings.js';
import type { Waiting } from '../../records/time/transaction.js';
import { periodOfLine } from '../../values/calendar/pay-periods.js';
import { dec, isNegative, isZero, sum, written } from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';
import { grossOf } from '../earnings/earning.js';
import type { TransactionContext } from '../earnings/funding.js';
import type { Pricing } from '../earnings/payee.js';
import { reportedEarnings } from '../earnings/reported-time.js';

const quietly = ({ employee, tables }: Pricing, beside?: readonly Waiting[]): TransactionContext => ({
  employee,
  tables,
  findings: new Findings(tables),
  at: () => ({}),
  beside,
});

/** A recorded line, as it stands. */
export function asEarning(line: EarningsLine, { employee, tables }: Pricing): Earning[] {
  const dos = tables('dos').get(line.dos);
  const { code, title, fau, periodEnd, schedule, distribution, transaction, workStudy, workedOn, rateCode, working } =
    line;
  if (!dos) return [];
  return [
    {
      ...{
        code,
        dos,
        title,
        fau,
        periodEnd,
        schedule,
        distribution,
        transaction,
        workStudy,
        workedOn,
        rateCode,
        working,
      },
      appointment: appointmentOf(employee, line.appointment),
      rate: dec(line.rate),
      hours: dec(line.hours),
      percent: dec(line.percent),
      gross: dec(line.gross),
      rateAdjustment: line.rateAdjustment === true,
      coveredByAutomaticPay: false,
    },
  ];
}

/** The lines that a transaction would be today, overtime at straight time. None, if today's record cannot say. */
export function repriced(
  transaction: Waiting,
  paid: readonly EarningsLine[],
  beside: readonly Waiting[],
  pricing: Pricing,
): Earning[] {
  const [first] = paid;
  const hours = transaction.wholeBalance
    ? written(
        sum(paid, (line) => dec(line.hours)),
        2,
      )
    : transaction.hours;
  const attempt = (distribution: string | undefined): Earning[] =>
    reportedEarnings({ ...transaction, hours, distribution, schedule: first?.schedule }, quietly(pricing, beside));
  const lines = attempt(transaction.distribution);
  return lines.length > 0 || !first ? lines : attempt(first.distribution);
}

/** The distribution that a line keyed from a paper form most likely stands for. */
function distributionFor({ title, fau, dos, ...line }: Earning, employee: Employee): Distribution | undefined {
  const period = periodOfLine(line);
  const score = (each: Distribution): number =>
    [
      appointmentOf(employee, each.appointment)?.title === title,
      each.dos === dos.dos,
      each.fau === fau,
      isInEffect(employee, each, period),
    ].reduce((points, fits) => points * 2 + Number(fits), 0);
  const [best] = employee.distributions.toSorted((a, b) => score(b) - score(a));
  const isOnlyJob = employee.appointments.length === 1;
  return best && (isOnlyJob || score(best) >= 6) ? best : undefined;
}

/** Keyed pay that names no appointment belongs to the one that it resembles. */
export const withAppointment = (line: Earning, { employee }: Pricing): Earning =>
  line.appointment
    ? line
    : { ...line, appointment: appointmentOf(employee, distributionFor(line, employee)?.appointment) };

/** A hand-drawn or overpayment line moves with the rate if it was keyed as time at the rate then on record. */
export function repricedByHand(keyed: Earning, then: Employee | undefined, pricing: Pricing): Earning {
  const line = withAppointment(keyed, pricing);
  const { dos, periodEnd, schedule, rate, rateCode } = line;
  const named = then && distributionFor(line, then);
  if (!then || !named || isZero(line.hours) || line.rateAdjustment || dos.routine === 'premium') return line;
  const time = rateCode === 'A' ? { percent: written(line.percent.abs(), 4) } : { hours: written(line.hours.abs(), 2) };
  const transaction = {
    code: 'TX',
    cycle: 'XX',
    batch: '',
    periodEnd,
    schedule,
    dos: dos.dos,
    distribution: named.distribution,
    ...time,
  } as const;
  const [was = [], now = []] = [then, pricing.employee].map((employee) =>
    reportedEarnings(transaction, quietly({ ...pricing, employee })),
  );
  const isAtRecordedRate = isZero(rate)
    ? grossOf(was).abs().eq(line.gross.abs())
    : was.some((each) => each.rate.eq(rate));
  if (!isAtRecordedRate || now.length === 0) return line;
  const change = grossOf(now).minus(grossOf(was));
  return { ...line, gross: line.gross.plus(isNegative(line.hours) ? change.neg() : change) };
}
