import type { DecimalText } from '../codecs.js';
import type { Decimal } from '../decimal.js';
import { dec, divide, whole } from '../decimal.js';
import type { Schedule } from './pay-periods.js';
import { HOURS_A_YEAR } from './pay-periods.js';

export const UNITS_A_YEAR = { hour: HOURS_A_YEAR, biweek: 26, 'half-month': 24, month: 12, year: 1 } as const;
export type RateUnit = keyof typeof UNITS_A_YEAR;

export const UNIT_OF_SCHEDULE: Readonly<Record<Schedule, RateUnit>> = {
  MO: 'month',
  MA: 'month',
  SM: 'half-month',
  BW: 'biweek',
};

export interface Rate {
  readonly rate: DecimalText;
  readonly per: RateUnit;
}

export const annualOf = ({ rate, per }: Rate): Decimal => dec(rate).times(whole(UNITS_A_YEAR[per]));

/** Through the annual amount: to four decimals for an hour, and otherwise to the cent. */
export const converted = (rate: Rate, to: RateUnit): Decimal =>
  rate.per === to ? dec(rate.rate) : divide(annualOf(rate), whole(UNITS_A_YEAR[to]), to === 'hour' ? 4 : 2);

export const rateText = ({ rate, per }: Rate): string => `${rate} ${per === 'hour' ? 'an' : 'a'} ${per}`;
