import type { Distribution, Employee } from '../../records/employee/record.js';
import { appointmentOf, distributionOf, isInEffect } from '../../records/employee/record.js';
import { CHECKS } from '../../records/tables/findings.js';
import type { Tables } from '../../records/tables/tables.js';
import { type PayPeriod, PERIODS_A_YEAR } from '../../values/calendar/pay-periods.js';
import { annualOf, type Rate, rateText, UNIT_OF_SCHEDULE } from '../../values/calendar/rate-units.js';
import { byText } from '../../values/collections.js';
import { type Decimal, dec, divide, isPositive, money, whole, written, ZERO } from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';
import { rateOf, ratesOf } from '../earnings/rates.js';
import { isBasePay } from '../leave/furlough-bands.js';
import { thresholdsOf } from './thresholds.js';

/** Reports what a check has found, at a place that the caller knows. */
export type Raise = (message: string, cause: string, remedy: string) => void;

const RETYPE = 'check the rate and what it is per';

/** Only base pay has a floor: a differential may well be a dollar an hour. */
function boundPassed(rate: Rate, isBase: boolean, tables: Tables): readonly [string, string] | undefined {
  const { mostHourly, mostAnnual, leastAnnual } = thresholdsOf(tables);
  const annual = annualOf(rate);
  if (rate.per === 'hour' ? dec(rate.rate).gt(mostHourly) : annual.gt(mostAnnual))
    return [CHECKS.rateTooHigh, rate.per === 'hour' ? `${money(mostHourly)} an hour` : `${money(mostAnnual)} a year`];
  return isBase && isPositive(annual) && annual.lt(leastAnnual)
    ? [CHECKS.rateTooLow, `${money(leastAnnual)} a year at full time`]
    : undefined;
}

function checkBounds(rate: Rate, isBase: boolean, tables: Tables, raise: Raise): void {
  const [message, bound] = boundPassed(rate, isBase, tables) ?? [];
  if (message)
    raise(message, `${rateText(rate)} is ${message === CHECKS.rateTooHigh ? 'over' : 'under'} ${bound}`, RETYPE);
}

function isFarFrom(rate: Rate, old: Rate, tables: Tables): boolean {
  const [now, was, { rateFactor }] = [annualOf(rate), annualOf(old), thresholdsOf(tables)];
  return isPositive(now) && isPositive(was) && (now.gte(was.times(rateFactor)) || was.gte(now.times(rateFactor)));
}

function raiseJump(rate: Rate, old: Rate, raise: Raise): void {
  const times = written(divide(annualOf(rate), annualOf(old), 2), 2);
  raise(CHECKS.rateJump, `${rateText(rate)} is ${times} times the ${rateText(old)} on record`, RETYPE);
}

/** The line that a new one takes over from: the latest of its DOS, and of its own appointment if that has any. */
const forerunnerOf = (line: Distribution, after: Employee): Distribution | undefined =>
  distributionOf(after, line.carriesOn) ??
  after.distributions
    .filter(({ dos, begin }) => dos === line.dos && begin < line.begin)
    .sort(byText(({ appointment, begin }) => `${appointment === line.appointment} ${begin}`))
    .at(-1);

/** Looks at each rate that the record did not have before. Rates are compared as annual amounts. */
export function checkNewRates(before: Employee | undefined, after: Employee, tables: Tables, raise: Raise): void {
  for (const line of after.distributions) {
    const [dos, appointment] = [tables('dos').get(line.dos), appointmentOf(after, line.appointment)];
    if (dos?.negative === 'Y' || appointment?.withoutSalary === 'Y') continue;
    const isTimed = dos?.routine !== 'amount' && appointment?.rateCode !== 'B';
    const isBase = isTimed && isBasePay(dos);
    const own = before && distributionOf(before, line.distribution);
    const known = own ? ratesOf(before, own, tables) : [];
    const forerunner = own || !(isTimed || line.carriesOn) ? undefined : forerunnerOf(line, after);
    const old = forerunner ? ratesOf(after, forerunner, tables).at(-1) : known.at(-1);
    const seen = line.carriesOn && old ? [old, ...known] : known;
    for (const rate of ratesOf(after, line, tables)) {
      if (seen.some((each) => each.rate === rate.rate && each.per === rate.per)) continue;
      checkBounds(rate, isBase, tables, raise);
      if (!old || !isFarFrom(rate, old, tables)) continue;
      // Mending a slip is as long a jump as making it.
      const mends =
        (boundPassed(old, isBase, tables) && !boundPassed(rate, isBase, tables)) ||
        before?.retyped?.[line.distribution]?.some((was) => !isFarFrom(rate, { ...was, per: old.per }, tables));
      if (!mends) raiseJump(rate, old, raise);
    }
  }
}

const rateOfLine = ({ rate, rateCode, schedule }: Earning): Rate => ({
  rate: written(rate.abs(), 2),
  per: rateCode === 'H' ? 'hour' : UNIT_OF_SCHEDULE[schedule],
});

export function checkLineRate(line: Earning, tables: Tables, raise: Raise): void {
  if (line.rateCode !== 'B' && !line.retro && line.dos.negative !== 'Y')
    checkBounds(rateOfLine(line), !line.rateAdjustment && isBasePay(line.dos), tables, raise);
}

/** A rate on a row of time, also against what the record pays for the same DOS. */
export function checkKeyedRate(line: Earning, employee: Employee, tables: Tables, raise: Raise): void {
  checkLineRate(line, tables, raise);
  if (line.rateCode === 'B' || line.rateAdjustment) return;
  const rate = rateOfLine(line);
  const own = employee.distributions.flatMap((each) =>
    each.dos === line.dos.dos ? ratesOf(employee, each, tables) : [],
  );
  const last = own.at(-1);
  if (last && own.every((old) => isFarFrom(rate, old, tables))) raiseJump(rate, last, raise);
}

/** A period at full time at the employee's best rate: that of the period, or else of any time. */
export function fullPayOf(employee: Employee, period: PayPeriod, tables: Tables): Decimal {
  const inEffect = employee.distributions.filter((line) => isInEffect(employee, line, period));
  const best = (inEffect.length > 0 ? inEffect : employee.distributions)
    .map((line) => annualOf(rateOf(employee, line, tables)))
    .reduce((most, annual) => (annual.gt(most) ? annual : most), ZERO);
  return divide(best, whole(PERIODS_A_YEAR[period.schedule]), 2);
}
