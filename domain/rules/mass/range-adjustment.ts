import { scheduleOn } from '../../records/employee/dated.js';
import { isEmployed } from '../../records/employee/employment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import {
  type Appointment,
  type Distribution,
  departmentOf,
  type Employee,
  titleOf,
} from '../../records/employee/record.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import { subLocationsToTry } from '../../records/tables/title-lookup.js';
import { type IsoDate, overlaps } from '../../values/calendar/dates.js';
import { UNITS_A_YEAR } from '../../values/calendar/rate-units.js';
import type { DecimalText } from '../../values/codecs.js';
import { earlier, later } from '../../values/collections.js';
import { dec, divide, isZero, money, r2, whole, written, ZERO } from '../../values/decimal.js';
import { carryingOn, keyedWith, ratesFrom, settingRates } from '../careers/carry-on.js';
import { ratesOf } from '../earnings/rates.js';
import { ACTIONS } from '../edits/actions.js';
import { adjustedRate, type ReturnCode, stepsAt } from './pay-scale.js';

const STAFF_TITLES = { from: '4000', through: '9999' };
const OPEN_RANGE_LOOKUPS = ['M', 'G', 'X'];

export interface Increase {
  readonly unit: string;
  readonly percent: DecimalText;
  readonly effective: IsoDate;
  readonly effectiveBiweekly: IsoDate;
  /** The pay scale of the effective date, by title. */
  readonly scale: ReadonlyMap<string, readonly TableRow<'pay-scales'>[]>;
}

export interface AdjustedLine {
  readonly title: string;
  readonly distribution: string;
  /** The distribution that has the new rate. It is the same one unless it was split. */
  readonly newDistribution: string;
  readonly begin: IsoDate;
  readonly dos: string;
  readonly fau: string;
  readonly percent: DecimalText;
  readonly rateCode: string;
  readonly oldRate: DecimalText;
  readonly newRate: DecimalText;
  readonly increase: DecimalText;
  readonly returnCode: ReturnCode;
  readonly annualCost: DecimalText;
}

/** An appointment's blank unit or program is its title's, and a blank representation is covered. */
export function isEligible(
  appointment: Appointment,
  employee: Employee,
  { unit, effective }: Increase,
  tables: Tables,
): boolean {
  const title = titleOf(tables, employee, appointment);
  return (
    isEmployed(employee, { begin: effective }) &&
    (appointment.unit ?? title?.unit) === unit &&
    (appointment.representation ?? 'C') === 'C' &&
    (appointment.program ?? title?.program) === '1' &&
    appointment.type !== '4' &&
    overlaps(appointment, { begin: effective, end: effective }) &&
    appointment.title >= STAFF_TITLES.from &&
    appointment.title <= STAFF_TITLES.through &&
    OPEN_RANGE_LOOKUPS.includes(title?.rateLookup ?? '') &&
    appointment.rateCode !== 'B' &&
    appointment.withoutSalary !== 'Y'
  );
}

function isAdjustable(dos: TableRow<'dos'> | undefined): boolean {
  const hoursTypes = dos?.payCategory === 'N' ? ['R', 'O', 'P'] : dos?.payCategory === 'A' ? ['O'] : [];
  return dos?.rangeAdjust === 'Y' && hoursTypes.includes(dos.hoursType ?? '');
}

const dateFor = (employee: Employee, increase: Increase): IsoDate =>
  scheduleOn(employee, increase.effective) === 'BW' ? increase.effectiveBiweekly : increase.effective;

export function distributionsToAdjust(
  appointment: Appointment,
  employee: Employee,
  increase: Increase,
  tables: Tables,
): Distribution[] {
  const date = dateFor(employee, increase);
  return employee.distributions.filter(
    (line) =>
      line.appointment === appointment.appointment &&
      earlier(line.end ?? date, appointment.end) >= date &&
      isAdjustable(tables('dos').get(line.dos)),
  );
}

/** One that crosses the effective date ends the day before, and goes on under `number` at the new rate. */
export function adjusted(
  old: Distribution,
  appointment: Appointment,
  employee: Employee,
  increase: Increase,
  freeNumber: (above: string) => string | undefined,
  tables: Tables,
): { line: AdjustedLine; events: EdbEvent[] } | undefined {
  const { distribution } = old;
  const date = dateFor(employee, increase);
  const isSplit = old.begin < date;
  const number = isSplit ? freeNumber(distribution) : distribution;
  if (number === undefined) return undefined;
  const { title, rateCode } = appointment;
  const subLocations = subLocationsToTry(tables, departmentOf(employee, appointment));
  const steps = stepsAt(increase.scale.get(title) ?? [], subLocations, 'C');
  const raised = (rate: DecimalText): ReturnType<typeof adjustedRate> =>
    adjustedRate(steps, 'C', rateCode, rate, increase.percent);
  const before = ratesFrom(ratesOf(employee, old, tables), later(date, old.begin));
  const [{ rate: oldRate, per }] = before;
  const { returnCode, newRate } = raised(oldRate);
  const rates = before.map((each) => ({ ...each, rate: raised(each.rate).newRate }));
  const raise = dec(newRate).minus(dec(oldRate));
  const action = ACTIONS.rateChange;
  const keyed = { keyed: 'rate', ...(old.ratePer && !old.unitInferred && { unitInferred: null }) };
  const inPlace = {
    ...(!old.ratePer && { unitInferred: 'Y' }),
    // An earlier raise that is entered later must not pass over the increase.
    ...(old.carriesOn && old.begin === date && { keyed: keyedWith(old.keyed, ['rate']) }),
  };
  return {
    events: isZero(raise)
      ? []
      : isSplit
        ? carryingOn(employee, old, { number, from: date, rates, fields: keyed }, action)
        : settingRates(number, rates, action, inPlace),
    line: {
      title,
      distribution,
      newDistribution: isZero(raise) ? distribution : number,
      begin: isSplit ? date : old.begin,
      dos: old.dos,
      fau: old.fau,
      percent: old.percent,
      rateCode,
      oldRate,
      newRate,
      increase: written(
        isZero(raise) || isZero(dec(oldRate)) ? ZERO : divide(raise.times(whole(100)), dec(oldRate), 1),
        1,
      ),
      returnCode,
      annualCost: money(r2(raise.times(dec(old.percent)).times(whole(UNITS_A_YEAR[per])))),
    },
  };
}
