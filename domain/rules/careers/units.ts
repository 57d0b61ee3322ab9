import { afterAll } from '../../records/employee/apply.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { Distribution, Employee } from '../../records/employee/record.js';
import { distributionOf } from '../../records/employee/record.js';
import type { Balances } from '../../records/pay/balances.js';
import type { Tables } from '../../records/tables/tables.js';
import { ALWAYS, type IsoDate } from '../../values/calendar/dates.js';
import type { RateUnit } from '../../values/calendar/rate-units.js';
import { annualOf, converted, rateText } from '../../values/calendar/rate-units.js';
import { byText } from '../../values/collections.js';
import { dec, money } from '../../values/decimal.js';
import type { DatedRate } from '../earnings/rates.js';
import { nearestUnit, rateOf, ratesOf, unitInForce, unitsOver } from '../earnings/rates.js';
import { retypingRates, settingOf } from './carry-on.js';

/** Past these, a year's pay at full time is more likely a rate in the wrong unit. */
const PLAUSIBLE = { least: dec('10000'), most: dec('2000000') };
/** The same, against the line before. Reading a month's rate as a fortnight's multiplies it by 2.17. */
const LIKELY = { least: dec('0.67'), most: dec('1.9') };

type Unit = Pick<DatedRate, 'from' | 'per'>;

export interface UnitsAt {
  readonly tables: Tables;
  readonly balances: () => Balances;
  readonly warn: (cause: string, remedy: string) => void;
}

const lineBefore = (employee: Employee, line: Distribution): Distribution | undefined =>
  distributionOf(employee, line.carriesOn) ??
  employee.distributions
    .filter(
      (other) =>
        other.appointment === line.appointment && other.dos === line.dos && other.end && other.end < line.begin,
    )
    .sort(byText(({ end = '' }) => end))
    .at(-1);

/** The rates that a line had before its latest was typed over, if the unit of that one is still in doubt. */
function ratesTypedOver(
  before: Employee,
  after: Employee,
  line: Distribution,
  change: IsoDate,
  { tables, balances }: UnitsAt,
): DatedRate[] {
  const { ratePer: _now, ...rest } = line;
  const histories = (after.retyped?.[line.distribution] ?? []).flatMap(({ position, rate, ratePer, timelines }) => {
    if (position <= (balances().lastPay?.decidedAt ?? 0)) return [];
    const then: Distribution = { ...rest, rate, ...(ratePer && { ratePer }) };
    return [
      timelines
        ? ratesOf({ ...before, distributions: [then], timelines }, then, tables)
        : [{ from: ALWAYS, ...rateOf(before, then, tables) }],
    ];
  });
  // An earlier change since the last pay has its rate already, so the fullest history before this one is kept.
  const former =
    histories.filter((each) => each.every(({ from }) => from < change)).sort((a, b) => b.length - a.length)[0] ??
    histories[0];
  if (former) return former;
  // Paid or not, a unit is in doubt once it turns out never to have held.
  const rates = ratesOf(after, line, tables);
  const last = rates.at(-1);
  return last && unitInForce(after, line, last.from, tables) !== last.per ? rates.slice(0, -1) : [];
}

/** A rate that was typed over, and turns out to have been meant for the change that follows it. */
function retypedRates(
  before: Employee,
  after: Employee,
  line: Distribution,
  added: readonly Unit[],
  at: UnitsAt,
): DatedRate[] | undefined {
  const rates = added[0] ? ratesTypedOver(before, after, line, added[0].from, at) : [];
  const [old, now] = [rates.at(-1), ratesOf(after, line, at.tables).at(-1)];
  if (!old || !now) return undefined;
  const held = unitsOver(after, line, at.tables).some(({ per }) => per === now.per) ? [now.per] : [];
  const per = nearestUnit(now.rate, annualOf(old), [old.per, ...held, ...added.map((unit) => unit.per)]);
  const from = added.find((unit) => unit.per === per)?.from;
  if (per === old.per || !from || (per === now.per && from === now.from)) return undefined;
  return [...rates.filter((each) => each.from < from), { from, rate: now.rate, per }];
}

/** The unit that the line's first day gives it, unless that makes nonsense of its rate and another unit does not. */
function soundUnit(
  was: RateUnit | undefined,
  employee: Employee,
  line: Distribution,
  { tables, balances }: UnitsAt,
): { per: RateUnit; isSound: boolean } {
  const [own, previous] = [rateOf(employee, line, tables).per, lineBefore(employee, line)];
  const old = previous && ratesOf(employee, previous, tables).at(-1);
  const isSound = (per: RateUnit): boolean => {
    const annual = annualOf({ rate: line.rate, per });
    const [least, most] = old
      ? [LIKELY.least.times(annualOf(old)), LIKELY.most.times(annualOf(old))]
      : [PLAUSIBLE.least, PLAUSIBLE.most];
    return annual.gte(least) && annual.lte(most);
  };
  const hasBeenPaid = was !== undefined && was !== own && (balances().paidThrough ?? '') >= line.begin;
  const inherited = old && (line.carriesOn || was === old.per) ? [old.per] : [];
  const usual = old?.rate === line.rate && inherited[0] ? inherited[0] : !old && hasBeenPaid ? was : own;
  const choices = [
    usual,
    own,
    ...(was ? [was] : []),
    ...inherited,
    ...unitsOver(employee, line, tables).map(({ per }) => per),
  ];
  const per = choices.find(isSound) ?? usual;
  return { per, isSound: isSound(per) || !old || old.per === per };
}

/**
 * A change of schedule or rate code must not change what a rate means. This pins or rereads the units of the lines
 * that such a change reaches, and of new lines among them.
 */
export function unitsSettled(before: Employee | undefined, changed: Employee, at: UnitsAt): EdbEvent[] {
  if (!before || !changed.timelines) return [];
  const { tables, warn } = at;
  const events: EdbEvent[] = [];
  const inOrder = changed.distributions
    .filter(({ dos }) => tables('dos').get(dos)?.negative !== 'Y')
    .sort(byText(({ begin }) => begin));
  for (const line of inOrder) {
    const after = afterAll(changed, events);
    const earlier = distributionOf(before, line.distribution);
    const unitsIn = (record: Employee, own: Distribution): string =>
      JSON.stringify(unitsOver(record, own, tables).map(({ per }) => per));
    const previous = lineBefore(after, line);
    const isReached =
      !earlier ||
      unitsIn(before, earlier) !== unitsIn(after, line) ||
      events.some(({ data }) => 'distribution' in data && data.distribution === previous?.distribution);
    if (!isReached) continue;
    const [known, units] = [unitsOver(before, line, tables), unitsOver(after, line, tables)];
    const added = units
      .slice(1)
      .filter(({ from, per }) => !known.some((unit) => unit.from === from && unit.per === per));
    const name = `distribution ${line.distribution}`;
    const retyped = earlier && retypedRates(before, after, line, added, at);
    if (retyped) {
      const text = retyped
        .map((each, index) => `${index > 0 ? `from ${each.from} ` : ''}${rateText(each)}`)
        .join(', and ');
      warn(
        `the rate of ${name} was typed over, and is read as ${text}`,
        'none; for another reading, give rate with rate_per',
      );
      events.push(...retypingRates(line.distribution, retyped, after.lastAction));
      continue;
    }
    if (ratesOf(after, line, tables).length > 1) continue;
    const own = rateOf(after, line, tables);
    const was = earlier && rateOf(before, earlier, tables).per;
    const isKeyed = line.ratePer !== undefined && (!line.unitInferred || !earlier);
    const { per, isSound } = isKeyed ? { per: own.per, isSound: true } : soundUnit(was, after, line, at);
    if (per !== own.per)
      events.push(settingOf(line.distribution, { ratePer: per, unitInferred: 'Y' }, after.lastAction));
    const rate = { rate: line.rate, per };
    const paidIn = [...units, ...added].findLast((unit) => unit.per !== per);
    const paidAs = paidIn
      ? `, and is paid as ${rateText({ rate: money(converted(rate, paidIn.per)), per: paidIn.per })} from ${paidIn.from}`
      : '';
    if (!isSound || per !== (was ?? own.per) || (paidIn && !isKeyed))
      warn(
        `the rate of ${name} is read as ${rateText(rate)}${paidAs}`,
        'none; for another reading, give rate with rate_per',
      );
  }
  return events;
}
