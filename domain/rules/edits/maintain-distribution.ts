import type { EdbEvent } from '../../records/employee/events.js';
import { DISTRIBUTION_COLUMNS } from '../../records/employee/line-columns.js';
import type { Distribution, Employee } from '../../records/employee/record.js';
import { chainOf, distributionOf } from '../../records/employee/record.js';
import { lookUp, workStudyPlan } from '../../records/employee/references.js';
import { MESSAGES } from '../../records/tables/findings.js';
import { ALWAYS, addDays, type IsoDate } from '../../values/calendar/dates.js';
import type { Rate, RateUnit } from '../../values/calendar/rate-units.js';
import { annualOf, rateText } from '../../values/calendar/rate-units.js';
import type { DecimalText } from '../../values/codecs.js';
import { later } from '../../values/collections.js';
import { changesTo } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import { words } from '../../values/fields/words.js';
import { carryingOn, keyedWith, ratesFrom, retypingRates, settingOf, settingRates } from '../careers/carry-on.js';
import { freeNumbersOf, NO_FREE_NUMBER } from '../careers/free-numbers.js';
import type { DatedRate } from '../earnings/rates.js';
import { nearestUnit, rateOn, ratesOf, unitsOver } from '../earnings/rates.js';
import { ACTIONS, distributionAction } from './actions.js';
import { newLine, rejectDatedDeletion, warnOfIdleDate, withoutEffective } from './dating.js';
import type { Change, Maintain, Standing } from './maintenance.js';

type Row = Change<typeof DISTRIBUTION_COLUMNS>;
type Values = Partial<Row['values']> & Patch;

/** What a line pays by, as against when. */
const TERMS = ['appointment', 'dos', 'fau', 'rate', 'ratePer', 'percent', 'workStudy'];
const OF_A_REDUCTION = { reduction: null, reductionBegin: null, reductionEnd: null };

const termsIn = (values: Patch): Patch =>
  Object.fromEntries(Object.entries(values).filter(([field]) => TERMS.includes(field)));

/** Of the units that a keyed rate could be in, the one that keeps the annual amount nearest to the old one. */
function unitKeyed(
  rate: DecimalText,
  old: Rate,
  line: Distribution,
  change: Row,
  { employee, tables, findings }: Standing,
): RateUnit {
  const hasChanged = unitsOver(employee, { ...line, begin: ALWAYS }, tables).length > 1;
  const others = hasChanged ? unitsOver(employee, line, tables).map(({ per }) => per) : [];
  if (others.every((per) => per === old.per)) return old.per;
  const per = nearestUnit(rate, annualOf(old), [old.per, ...others]);
  findings.warn(
    change.at('rate'),
    `this is read as ${rateText({ rate, per })}, against ${rateText(old)} before`,
    'none; for another unit, give rate_per',
  );
  return per;
}

/** The line's rates once a row has corrected them, or nothing if it leaves them as they are. */
function correctedRates(
  line: Distribution,
  { rate, ratePer }: Values,
  change: Row,
  standing: Standing,
): DatedRate[] | undefined {
  const { employee, tables } = standing;
  const rates = ratesOf(employee, line, tables);
  const [first, last] = [rateOn(rates, ALWAYS), rates.at(-1) ?? rateOn(rates, ALWAYS)];
  if (ratePer === null) return undefined;
  if (ratePer !== undefined) {
    const own = { from: ALWAYS, rate: rate ?? last.rate, per: ratePer };
    if (own.rate === last.rate && own.per === last.per) return undefined;
    return rates.length > 1 && ratePer === last.per ? rates.with(-1, { ...own, from: last.from }) : [own];
  }
  if (!rate || rates.some((each) => each.rate === rate)) return undefined;
  const per = unitKeyed(rate, last, line, change, standing);
  const changed = unitsOver(employee, line, tables).findLast((unit) => unit.per === per && unit.from > line.begin);
  // In the new unit it holds from the change, and in the line's own it corrects the whole.
  if (!changed || (per === first.per && (rates.length === 1 || changed.from < last.from)))
    return [{ from: ALWAYS, rate, per }];
  return [...rates.filter(({ from }) => from < changed.from), { from: changed.from, rate, per }];
}

/** Changes a line where it stands, for all of its days. */
function correcting(line: Distribution, values: Values, change: Row, standing: Standing): EdbEvent[] {
  const { employee, tables } = standing;
  const { rate: _rate, ratePer, ...others } = values;
  const rates = correctedRates(line, values, change, standing);
  const before = ratesOf(employee, line, tables);
  const keysUnit = ratePer !== undefined && (ratePer !== (line.ratePer ?? null) || line.unitInferred);
  const changes = changesTo(line, {
    ...others,
    ...(keysUnit && { unitInferred: null }),
    ...(keysUnit && !rates && before.length === 1 && { ratePer }),
  });
  const plain = ratePer === null ? changesTo(line, { rate: values.rate ?? line.rate }) : {};
  const fields: Patch = { ...changes, ...plain };
  if (!rates && Object.keys(fields).length === 0) return [];
  // What the office keys on a reduction takes the place of what the furlough gave it.
  const own =
    line.reduction && (rates || 'percent' in fields || 'begin' in fields || 'end' in fields)
      ? { ...fields, ...OF_A_REDUCTION }
      : fields;
  const action = change.action ?? distributionAction(employee, line, { ...fields, ...(rates && { rate: 'Y' }) });
  const [only, second] = rates ?? [];
  const isSameUnit = only && !second && before.length === 1 && only.per === before[0]?.per && ratePer === undefined;
  if (rates && !isSameUnit) return (ratePer ? settingRates : retypingRates)(line.distribution, rates, action, own);
  return [settingOf(line.distribution, { ...own, ...(only && { rate: only.rate }) }, action)];
}

/** A dated change holds on the later lines too, until one that was keyed with its own value. */
function passedOn(
  lines: readonly Distribution[],
  changes: Patch,
  action: string,
  change: Row,
  { findings }: Standing,
): EdbEvent[] {
  let passing = Object.entries(changes);
  return lines.flatMap((line) => {
    const keyed = line.keyed?.split(' ') ?? [];
    const isKeyed = ([field]: [string, unknown]): boolean => keyed.includes(field === 'ratePer' ? 'rate' : field);
    for (const [field] of passing.filter(isKeyed).filter(([field]) => field !== 'ratePer'))
      findings.warn(
        change.at('effective'),
        `distribution ${line.distribution} keeps its own ${words(field)} from ${line.begin}`,
        'change that line too, if it should follow',
      );
    passing = passing.filter((each) => !isKeyed(each));
    return passing.length > 0 ? settingOf(line.distribution, Object.fromEntries(passing), action) : [];
  });
}

/** Ends the line in force the day before, and carries it on with the row's values. */
function changingFrom(
  effective: IsoDate,
  named: Distribution,
  values: Values,
  change: Row,
  standing: Standing,
): EdbEvent[] {
  const { employee, tables, findings } = standing;
  const faultsBefore = findings.faults.length;
  const chain = chainOf(employee, named);
  const line = chain.findLast(({ begin }) => begin <= effective) ?? chain[0] ?? named;
  const after = chain.filter(({ begin }) => begin > line.begin);
  if (values.begin && values.begin !== effective && !chain.some(({ begin }) => begin === values.begin))
    findings.reject(
      change.at('begin'),
      'a dated change begins on its effective date',
      'leave begin blank, or correct it in a row without effective',
    );
  else if ((line.end ?? effective) < effective)
    findings.reject(
      change.at('effective'),
      `distribution ${line.distribution} ended on ${line.end}`,
      'move its end first, or begin a new distribution',
    );
  if (findings.faults.length > faultsBefore) return [];

  const [old, ...coming] = ratesFrom(ratesOf(employee, line, tables), later(effective, line.begin));
  const rate = values.rate ?? old.rate;
  const rest = { ...line, begin: effective };
  const per = values.ratePer ?? (rate === old.rate ? old.per : unitKeyed(rate, old, rest, change, standing));
  const isRepriced = rate !== old.rate || per !== old.per;
  const { rate: _rate, ratePer: _per, ...terms } = termsIn(values);
  const changes = changesTo(line, terms);
  const action = change.action ?? distributionAction(employee, line, { ...changes, ...(isRepriced && { rate }) });
  const rates = [{ from: ALWAYS, rate, per }, ...coming];
  const given = Object.keys(termsIn(values)).map((field) => (field === 'ratePer' ? 'rate' : field));
  const ownAfter = (earlier: string | undefined): Patch => ({
    keyed: keyedWith(earlier, given),
    ...(values.ratePer && { unitInferred: null }),
  });

  const events: EdbEvent[] = [];
  let last = after.at(-1) ?? line;
  if (isRepriced || Object.keys(changes).length > 0) {
    const number = effective > line.begin ? freeNumbersOf(employee)(line.distribution) : line.distribution;
    if (number === undefined)
      return [findings.reject(change.at('effective'), NO_FREE_NUMBER.cause, NO_FREE_NUMBER.remedy) ?? []].flat();
    if (number === line.distribution) {
      const fields = { ...changes, ...(line.carriesOn && ownAfter(line.keyed)) };
      events.push(...(isRepriced ? settingRates(number, rates, action, fields) : [settingOf(number, fields, action)]));
    } else {
      events.push(
        ...carryingOn(
          employee,
          line,
          { number, from: effective, rates, fields: { ...changes, ...ownAfter(undefined) } },
          action,
        ),
      );
      findings.warn(
        change.at('effective'),
        `distribution ${line.distribution} ends on ${addDays(effective, -1)}, and carries on as ${number}`,
        'none',
      );
      if (last === line) last = { ...line, distribution: number };
    }
    events.push(
      ...passedOn(after, { ...changes, ...(isRepriced && { rate, ratePer: per }) }, action, change, standing),
    );
  } else if (given.length > 0 && effective > line.begin && values.end === undefined)
    warnOfIdleDate(effective, change, findings);
  // The end is that of the job, unless the row only repeats the one that its line has.
  if (values.end !== undefined && values.end !== (last.end ?? null) && !(after.length > 0 && values.end === line.end))
    events.push(settingOf(last.distribution, { end: values.end }, action));
  return events;
}

function checkDos(dos: string | null | undefined, change: Row, standing: Standing): void {
  if (dos && lookUp(standing, 'dos', dos, change.at('dos'))?.routine === 'none')
    standing.findings.raise(
      MESSAGES.accrualAsTime,
      change.at('dos'),
      `${dos} pays nothing`,
      'post it with an LA transaction',
    );
}

function warnOfChain(
  line: Distribution,
  events: readonly EdbEvent[],
  change: Row,
  { employee, findings }: Standing,
): void {
  const next = employee.distributions.find(({ carriesOn }) => carriesOn === line.distribution);
  const before = distributionOf(employee, line.carriesOn);
  if (events.some(({ type }) => type === 'DistributionDeleted') && before)
    findings.warn(
      change.at('delete'),
      `distribution ${before.distribution}, which it carried on, still ends on ${before.end}`,
      'move or clear that end, if it is to go on',
    );
  if (next && events.some(({ data }) => 'fields' in data && Object.keys(termsIn(data.fields as Patch)).length > 0))
    findings.warn(
      change.at('distribution'),
      `this corrects the days through ${line.end} alone: distribution ${next.distribution} carries the line on`,
      'to change the later days too, give effective',
    );
}

export const maintainDistribution: Maintain<Employee, typeof DISTRIBUTION_COLUMNS> = (change, standing) => {
  const { employee, findings } = standing;
  const [given, effective] = withoutEffective(change.values);
  const [{ distribution }, deleted] = [change.values, given.delete];
  const before = distributionOf(employee, distribution);
  const row =
    given.workStudy && deleted !== 'Y'
      ? { ...given, workStudy: workStudyPlan(standing, given.workStudy, change.at('work_study')) }
      : given;
  if (deleted !== 'Y' && row.dos !== before?.dos) checkDos(row.dos, change, standing);
  if (deleted === 'Y' && effective) return [rejectDatedDeletion(change, findings) ?? []].flat();
  if (!before) {
    if (deleted === 'Y') return [];
    const fields = newLine(`distribution ${distribution}`, row, effective, DISTRIBUTION_COLUMNS, change, findings);
    return [settingOf(distribution, fields, change.action ?? distributionAction(employee, undefined, fields))];
  }
  const { distribution: _number, delete: _deleted, ...values } = row as Values;
  if (effective) return changingFrom(effective, before, values, change, standing);
  const events: EdbEvent[] =
    deleted === 'Y'
      ? [{ type: 'DistributionDeleted', data: { action: change.action ?? ACTIONS.otherDistribution, distribution } }]
      : correcting(before, values, change, standing);
  warnOfChain(before, events, change, standing);
  return events;
};
