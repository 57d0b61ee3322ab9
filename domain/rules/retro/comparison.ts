import { distributionOf, type Employee } from '../../records/employee/record.js';
import type { PeriodPay } from '../../records/pay/balances.js';
import { type EarningsLine, type LineReference, type Par, paysPeriod } from '../../records/pay/par.js';
import { Findings } from '../../records/tables/findings.js';
import type { Waiting } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { periodContaining } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText } from '../../values/collections.js';
import { add, type Decimal, dec, money, written, ZERO } from '../../values/decimal.js';
import { automaticEarnings } from '../earnings/automatic-pay.js';
import type { Earning } from '../earnings/earning.js';
import { premiumBases, withOvertime } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';
import { reportedEarning } from '../earnings/reported-time.js';

/** A PAR that still stands, with the transactions that it paid. */
export interface PastPay {
  readonly par: Par;
  readonly transactions: readonly Waiting[];
}

/**
 * The pay of one period under one appointment, DOS and FAU. A raise in mid-period splits a distribution in two;
 * comparing them as one makes that a rate difference, not time taken from one and given to the other.
 */
export interface Pool {
  readonly periodEnd: IsoDate;
  /** Appointment, DOS, distribution and FAU, as it is recorded. */
  readonly name: string;
  readonly paidLines: (EarningsLine & { readonly reference: LineReference; readonly checkDate: IsoDate })[];
  readonly dueLines: Earning[];
  /** Earlier retro pay included. The time is that of automatic pay alone, since reported time does not change. */
  paid: Decimal;
  paidHours: Decimal;
  paidPercent: Decimal;
}

type Placed = Pick<EarningsLine, 'appointment' | 'dos' | 'distribution' | 'fau'>;

const nameOf = ({ appointment = '', dos, distribution = '', fau }: Placed, ownFau: string | undefined): string =>
  (ownFau ? [appointment, dos, '', ownFau] : [appointment, dos, distribution, fau]).join('|');

export function placeIn(name: string): Placed {
  const [appointment, dos = '', distribution, fau = ''] = name.split('|');
  return { appointment: appointment || undefined, dos, distribution: distribution || undefined, fau };
}

/** A distribution counts under today's FAU: moving a charge is a transfer's work, not retro's. */
export function poolKey(employee: Employee, periodEnd: IsoDate, name: string): string {
  const { appointment, dos, distribution, fau } = placeIn(name);
  return [periodEnd, appointment, dos, distributionOf(employee, distribution)?.fau ?? fau].join('|');
}

/** The line that a paid transaction would be today. If today's record cannot say, it is left as it was paid. */
function repriced(transaction: Waiting, par: Par, payee: Payee): Earning | undefined {
  const attempt = (distribution: string | undefined): Earning | undefined =>
    reportedEarning(
      { ...transaction, distribution },
      { ...payee, findings: new Findings(payee.tables), at: () => ({}) },
    );
  const paid = par.earnings.find((line) => line.transaction === transaction.transaction);
  return paid && (attempt(transaction.distribution) ?? attempt(paid.distribution));
}

function linesDueToday(
  { par, transactions }: PastPay,
  today: Payee,
  periodPay: Payee['periodPay'],
): readonly Earning[] {
  const { employee, balances } = today;
  const own = balances.paidDays.findIndex(
    ({ schedule, begin, end }) => schedule === par.cycle && begin <= par.periodEnd && par.periodEnd <= end,
  );
  const payee: Payee = {
    ...today,
    employee:
      employee.elements.paySchedule === par.paySchedule
        ? employee
        : { ...employee, elements: { ...employee.elements, paySchedule: par.paySchedule } },
    balances: {
      ...balances,
      paidDays: (own < 0 ? balances.paidDays : balances.paidDays.slice(0, own)).filter(
        ({ schedule }) => schedule !== par.cycle,
      ),
    },
    periodPay,
  };
  const isRegular = par.cycle === par.paySchedule && paysPeriod(par);
  const automatic = isRegular ? automaticEarnings(payee, periodContaining(par.paySchedule, par.periodEnd)) : [];
  const reported = transactions.flatMap((each) => (each.retro ? [] : (repriced(each, par, payee) ?? [])));
  return withOvertime([...automatic, ...reported], payee);
}

/** What each pool from `from` on was paid, beside what today's record would pay. `history` is in the order paid. */
export function compared(history: readonly PastPay[], from: IsoDate, today: Payee): Pool[] {
  const pools = new Map<string, Pool>();
  const poolFor = (periodEnd: IsoDate, name: string): Pool => {
    const key = poolKey(today.employee, periodEnd, name);
    const pool = pools.get(key) ?? {
      periodEnd,
      name,
      paidLines: [],
      dueLines: [],
      paid: ZERO,
      paidHours: ZERO,
      paidPercent: ZERO,
    };
    pools.set(key, pool);
    return pool;
  };
  const post = (pool: Pool, amount: DecimalText, time?: { hours: DecimalText; percent: DecimalText }): void => {
    pool.paid = add(pool.paid, dec(amount));
    if (!time) return;
    pool.paidHours = add(pool.paidHours, dec(time.hours));
    pool.paidPercent = add(pool.paidPercent, dec(time.percent));
  };
  const dueSoFar: Earning[] = [];
  // Overtime paid late is averaged with what its period would have paid before it.
  const periodPay = (periodEnd: IsoDate): PeriodPay => {
    const base = premiumBases(dueSoFar).get(periodEnd);
    return { pars: [], premiumBase: base && { gross: money(base.gross), hours: written(base.hours, 2) } };
  };
  for (const past of history) {
    const { par, transactions } = past;
    const ownFau = (number: number | undefined): string | undefined =>
      transactions.find(({ transaction }) => transaction === number)?.fau;
    const due = linesDueToday(past, today, periodPay);
    dueSoFar.push(...due);
    for (const line of par.earnings) {
      if (
        line.retro ||
        (line.transaction !== undefined && !due.some(({ transaction }) => transaction === line.transaction))
      )
        continue;
      const pool = poolFor(line.periodEnd, nameOf(line, ownFau(line.transaction)));
      pool.paidLines.push({
        ...line,
        reference: { par: par.controlNumber, sequence: line.sequence },
        checkDate: par.checkDate,
      });
      post(pool, line.gross, line.code === 'AU' ? line : undefined);
    }
    for (const line of due) {
      const placed = {
        appointment: line.appointment?.appointment,
        dos: line.dos.dos,
        distribution: line.distribution,
        fau: line.fau,
      };
      poolFor(line.periodEnd, nameOf(placed, ownFau(line.transaction))).dueLines.push(line);
    }
    for (const correction of transactions.flatMap(({ retro }) => retro?.corrects ?? []))
      post(poolFor(correction.periodEnd, correction.pool), correction.amount, correction);
  }
  return [...pools].sort(byText(([key]) => key)).flatMap(([, pool]) => (pool.periodEnd >= from ? pool : []));
}
