import * as t from 'io-ts';
import { DecimalText, literals } from '../../values/codecs.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, ZERO } from '../../values/decimal.js';

/** The names of the formulas. Recorded pay points to them for good, so none is ever dropped or given a new meaning. */
const RULES = [
  'automatic-salaried',
  'automatic-hourly',
  'automatic-amount',
  'reported-amount',
  'reported-agreement',
  'reported-hours',
  'reported-hours-salaried',
  'reported-percent-hourly',
  'reported-percent-salaried',
  'leave-covered',
  'hours-only',
  'time-covered',
  'overtime-premium',
  'overtime-week',
  'overtime-factor',
  'retro',
  'retro-interest',
  'keyed',
  'share-overpaid',
  'fica-adjusted',
  'cancelled',
  'transferred',
  'monthly',
  'percent',
  'oasdi',
  'medicare',
  'medicare-added',
  'retirement',
  'retirement-past-base',
  'retirement-employer',
  'federal',
  'federal-supplemental',
  'california',
  'california-low-income',
  'california-supplemental',
  'california-bonus',
  'federal-exempt',
  'california-exempt',
  'order-support',
  'order-creditor',
  'order-state-tax',
  'order-irs-levy',
  'order-student-loan',
  'no-own-amount',
  'leave-reported',
  'vacation-accrued',
  'sick-accrued',
  'vacation-paid-out',
] as const;
export type Rule = (typeof RULES)[number];

/** How a figure came about: the name of its formula and the inputs that are not on the PAR already. */
export const Working = t.intersection([
  t.type({ rule: literals(RULES) }),
  t.record(t.string, t.union([t.string, t.undefined])),
]);

export type Working = t.TypeOf<typeof Working>;

/** An input that is a figure. */
export const figureIn = (working: Working, input: string): Decimal => {
  const text = working[input];
  return DecimalText.is(text) ? dec(text) : ZERO;
};
