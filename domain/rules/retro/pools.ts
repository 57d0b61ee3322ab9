import type { Employee } from '../../records/employee/record.js';
import { distributionOf } from '../../records/employee/record.js';
import type { EarningsLine, LineReference, Par } from '../../records/pay/par.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import type { Decimal } from '../../values/decimal.js';
import { add, dec, ZERO } from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';

export type PaidLine = Pick<EarningsLine, 'code' | 'title' | 'rate' | 'rateCode' | 'gross' | 'working'> & {
  readonly reference: LineReference;
  readonly checkDate: IsoDate;
};

/**
 * The pay of one period under one appointment, DOS and FAU. A raise in mid-period splits a distribution in two;
 * comparing them as one makes that a rate difference, not time taken from one and given to the other.
 */
export interface Pool {
  /** Appointment, DOS, distribution and FAU, as it is recorded. */
  readonly name: string;
  readonly paidLines: PaidLine[];
  readonly dueLines: Earning[];
  /** Earlier retro pay included. */
  paid: Decimal;
  /** The rate that retro last brought it to. */
  repricedAt?: DecimalText | undefined;
  /** The time that automatic pay has paid, and each correction of it by retro. Reported time does not change. */
  readonly time: {
    readonly gross: Decimal;
    readonly hours: Decimal;
    readonly percent: Decimal;
    readonly byRetro: boolean;
  }[];
}

export type Placed = Pick<EarningsLine, 'appointment' | 'dos' | 'distribution' | 'fau'>;

export const placeOf = ({ appointment, dos, distribution, fau }: Earning): Placed => ({
  appointment: appointment?.appointment,
  dos: dos.dos,
  distribution,
  fau,
});

export const poolName = ({ appointment = '', dos, distribution = '', fau }: Placed, ownFau?: string): string =>
  (ownFau ? [appointment, dos, '', ownFau] : [appointment, dos, distribution, fau]).join('|');

export function placeIn(name: string): Placed {
  const [appointment, dos = '', distribution, fau = ''] = name.split('|');
  return { appointment: appointment || undefined, dos, distribution: distribution || undefined, fau };
}

/** A distribution counts under today's FAU: moving a charge is a transfer's work, not retro's. */
export function poolKey(employee: Employee, name: string): string {
  const { appointment, dos, distribution, fau } = placeIn(name);
  return [appointment, dos, distributionOf(employee, distribution)?.fau ?? fau].join('|');
}

export const paidLineOf = (line: EarningsLine, { controlNumber, checkDate }: Par): PaidLine => ({
  ...line,
  reference: { par: controlNumber, sequence: line.sequence },
  checkDate,
});

/** Pay keyed by hand, which can settle a difference of its own appointment and DOS. */
export interface Keyed {
  /** Such as `PAR 3` or `transaction 1412`. */
  readonly source: string;
  readonly settles: 'rate' | 'time' | 'either' | 'nothing';
  /** At today's price. */
  readonly line: Earning;
  /** Absent while it waits. */
  readonly pool: Pool | undefined;
}

/**
 * `open`: its compute has not run, so only reported time is owed. `cancelled`: no automatic pay is owed until it is
 * reopened. `reopened`: it is left to its compute.
 */
export type AccountState = 'open' | 'computed' | 'paid' | 'cancelled' | 'reopened';

/** One period's account: what it is owed under today's record, beside what it was paid. */
export class Account {
  readonly pools = new Map<string, Pool>();
  readonly keyed: Keyed[] = [];
  readonly paidBy = new Set<number>();

  constructor(
    readonly period: PayPeriod,
    readonly state: AccountState,
    readonly beforeEntry: boolean,
    private readonly employee: Employee,
  ) {}

  pool(name: string): Pool {
    const key = poolKey(this.employee, name);
    const pool = this.pools.get(key) ?? { name, paidLines: [], dueLines: [], paid: ZERO, time: [] };
    this.pools.set(key, pool);
    return pool;
  }

  owe(line: Earning, ownFau?: string): Pool {
    const pool = this.pool(poolName(placeOf(line), ownFau));
    pool.dueLines.push(line);
    return pool;
  }

  pay(pool: Pool, line: PaidLine, time?: Pick<Earning, 'hours' | 'percent'>): void {
    const gross = dec(line.gross);
    pool.paidLines.push(line);
    pool.paid = add(pool.paid, gross);
    if (time) pool.time.push({ gross, hours: time.hours, percent: time.percent, byRetro: false });
    this.paidBy.add(line.reference.par);
  }
}
