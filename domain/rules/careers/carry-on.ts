import type { Dating, EdbEvent } from '../../records/employee/events.js';
import type { Distribution, Employee } from '../../records/employee/record.js';
import { ALWAYS, addDays, type IsoDate } from '../../values/calendar/dates.js';
import { applyPatch } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import type { DatedRate } from '../earnings/rates.js';
import { rateOn } from '../earnings/rates.js';

export const settingOf = (distribution: string, fields: Patch, action: string, dating: Dating = {}): EdbEvent => ({
  type: 'DistributionSet',
  data: { action, distribution, fields, ...dating },
});

/** States a line's rates in full, each with its unit. */
export const settingRates = (
  distribution: string,
  rates: readonly DatedRate[],
  action: string,
  fields: Patch = {},
  dating: Pick<Dating, 'retyped'> = {},
): EdbEvent[] =>
  rates.map(({ from, rate, per: ratePer }, at) =>
    at === 0
      ? settingOf(distribution, { ...fields, rate, ratePer }, action, dating)
      : settingOf(distribution, { rate, ratePer }, action, { effective: from, implied: true }),
  );

/** The rates from a day on, the first of them counting from the start. */
export const ratesFrom = (rates: readonly DatedRate[], date: IsoDate): [DatedRate, ...DatedRate[]] => [
  { ...rateOn(rates, date), from: ALWAYS },
  ...rates.filter(({ from }) => from > date),
];

/** What a line that carries another on does not inherit. */
export interface CarriedOn {
  readonly number: string;
  readonly from: IsoDate;
  readonly rates: readonly DatedRate[];
  readonly fields: Patch;
}

/** Ends a line the day before, and carries it on under another number. */
export function carryingOn(
  employee: Employee,
  line: Distribution,
  { number, from, rates, fields }: CarriedOn,
  action: string,
): EdbEvent[] {
  const { distribution, keyed: _keyed, unitInferred: _inferred, ...terms } = line;
  const own = applyPatch<string>({ ...terms, begin: from, carriesOn: distribution, unitInferred: 'Y' }, fields);
  const next = employee.distributions.filter(({ carriesOn }) => carriesOn === distribution);
  return [
    settingOf(distribution, { end: addDays(from, -1) }, action),
    ...settingRates(number, rates, action, own),
    ...next.map((later) => settingOf(later.distribution, { carriesOn: number }, action)),
  ];
}
