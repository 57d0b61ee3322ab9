import type { Appointment } from '../../records/employee/record.js';
import type { EarningsLine } from '../../records/pay/par.js';
import type { Working } from '../../records/pay/working.js';
import type { TableRow } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { Schedule } from '../../values/calendar/pay-periods.js';
import { type Decimal, money, sum, written, ZERO } from '../../values/decimal.js';

/** An earnings line while it is being worked out. */
export interface Earning {
  readonly code: string;
  readonly dos: TableRow<'dos'>;
  readonly title: string;
  readonly fau: string;
  readonly periodEnd: IsoDate;
  readonly schedule: Schedule;
  readonly appointment: Appointment | undefined;
  readonly distribution: string | undefined;
  readonly transaction: number | undefined;
  readonly workStudy: string | undefined;
  readonly workedOn?: IsoDate | undefined;
  readonly rate: Decimal;
  readonly rateCode: 'A' | 'H' | 'B';
  readonly hours: Decimal;
  readonly percent: Decimal;
  readonly gross: Decimal;
  readonly rateAdjustment: boolean;
  /** Retro queued it. A compressed one stands for several periods. */
  readonly retro?: 'single' | 'compressed';
  /** It pays out a whole leave balance, of which `hours` are the hundredths. */
  readonly paysOut?: Decimal;
  /** Leave within time that automatic pay has paid for. */
  readonly coveredByAutomaticPay: boolean;
  readonly working: Working;
}

/** The figures that one of the gross formulas gives. */
export type Measure = Pick<Earning, 'rate' | 'rateCode' | 'hours' | 'percent' | 'gross' | 'working'>;

/** False where another line already counts the same hours. */
export const isTimeOfItsOwn = (line: Earning): boolean =>
  !line.rateAdjustment && !line.coveredByAutomaticPay && line.dos.negative === 'N';

export const countsAsTime = (line: Earning): boolean => isTimeOfItsOwn(line) && line.dos.countsAsTime === 'Y';

export const isCovered = ({ dos }: Earning): boolean => dos.retirement === 'Y' && dos.negative === 'N';

export const signedBy = (dos: TableRow<'dos'>, gross: Decimal): Decimal => (dos.negative === 'Y' ? gross.neg() : gross);

export function toEarningsLine(line: Earning, index: number): EarningsLine {
  const percent = written(line.percent, 4);
  return {
    sequence: index + 1,
    code: line.code,
    dos: line.dos.dos,
    title: line.title,
    fau: line.fau,
    rate: written(line.rate, line.rateCode === 'H' ? 4 : 2),
    rateCode: line.rateCode,
    hours: written(line.hours, 2),
    percent,
    derivedPercent: countsAsTime(line) ? percent : '0.0000',
    gross: money(line.gross),
    periodEnd: line.periodEnd,
    schedule: line.schedule,
    appointment: line.appointment?.appointment,
    distribution: line.distribution,
    transaction: line.transaction,
    rateAdjustment: line.rateAdjustment || undefined,
    workStudy: line.workStudy,
    workedOn: line.workedOn,
    uncovered: isCovered(line) ? undefined : true,
    imputed: line.dos.cash === 'N' || undefined,
    untaxed: line.dos.taxed === 'N' || undefined,
    retro: line.retro && true,
    working: line.working,
  };
}

export const grossOf = (lines: readonly Earning[]): Decimal => sum(lines, ({ gross }) => gross);

/** What is paid out: the total gross. */
export const cashOf = (lines: readonly Earning[]): Decimal =>
  sum(lines, ({ dos, gross }) => (dos.cash === 'N' ? ZERO : gross));

/** What the taxable grosses start from. */
export const wagesOf = (lines: readonly Earning[]): Decimal =>
  sum(lines, ({ dos, gross }) => (dos.taxed === 'N' ? ZERO : gross));
