import type { Entry } from '../../../../domain/records/log/events.js';
import type { Subject } from '../../../../domain/records/log/subjects.js';
import type { Schedule } from '../../../../domain/values/calendar/pay-periods.js';
import { UNIT_OF_SCHEDULE } from '../../../../domain/values/calendar/rate-units.js';
import type { DecimalText } from '../../../../domain/values/codecs.js';
import { type Decimal, dec } from '../../../../domain/values/decimal.js';
import { namedIfFew } from '../../../core/readers/trail.js';
import { entryOf } from '../../../core/records.js';
import { isOver } from './percent.js';
import type { Scope } from './scope.js';

/** The events that give a rate, or the unit that it is in. */
export const RATE_TYPES = ['EmployeeHired', 'EmployeeChanged', 'AppointmentSet', 'DistributionSet'] as const;

/** All that one employee has ever had. Each text is its one value, or `*` for several. */
interface Spread {
  lowest?: Decimal;
  highest?: Decimal;
  paySchedule?: string;
  rateCode?: string;
  ratePer?: string;
}

function isUneven({ lowest, highest, paySchedule, rateCode, ratePer }: Spread, percent: Decimal): boolean {
  if (paySchedule === '*' || rateCode === '*') return true;
  const implied = rateCode === 'H' ? 'hour' : UNIT_OF_SCHEDULE[paySchedule as Schedule];
  return (ratePer ?? implied) !== implied || (lowest && highest ? isOver(lowest, highest, percent) : false);
}

/** In order, those whose rates may have jumped: not those who have had one unit, and no two rates that far apart. */
export function withUnevenRates(subjects: ReadonlySet<Subject>, scope: Scope): Subject[] {
  if (subjects.size === 0) return [];
  const spreads = new Map(Array.from(subjects, (subject): [Subject, Spread] => [subject, {}]));
  const holding = { anyOf: ['"rate', '"paySchedule"'], unless: [] };
  for (const record of scope.recorded({ types: RATE_TYPES, holding, subjects: namedIfFew([...subjects]) })) {
    const spread = spreads.get(record.subject);
    if (!spread) continue;
    const { fields } = (entryOf(record) as Entry<(typeof RATE_TYPES)[number]>).data;
    for (const name of ['paySchedule', 'rateCode', 'ratePer'] as const) {
      const value = fields[name];
      if (typeof value === 'string') spread[name] = (spread[name] ?? value) === value ? value : '*';
    }
    if (typeof fields.rate !== 'string') continue;
    const rate = dec(fields.rate as DecimalText);
    if (!spread.lowest?.lte(rate)) spread.lowest = rate;
    if (!spread.highest?.gte(rate)) spread.highest = rate;
  }
  return [...spreads]
    .flatMap(([subject, spread]) => (isUneven(spread, scope.thresholds.percent) ? subject : []))
    .sort();
}
