import { afterAll } from '../../records/employee/apply.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { Appointment, Distribution, Employee } from '../../records/employee/record.js';
import { appointmentOf, chainOf, distributionOf } from '../../records/employee/record.js';
import { REDUCTION_DOS } from '../../records/pay/furlough-lines.js';
import type { Tables } from '../../records/tables/tables.js';
import type { Span } from '../../values/calendar/dates.js';
import { overlaps, spanText, without } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { later } from '../../values/collections.js';
import { dec, divide, fraction, isZero, money, r2, written } from '../../values/decimal.js';
import { changesTo } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import type { DatedRate } from '../earnings/rates.js';
import { ratesOf } from '../earnings/rates.js';
import { isBasePay, isStipend } from '../leave/furlough-bands.js';
import { ratesFrom, settingOf, settingRates } from './carry-on.js';
import { freeNumbersOf, NO_FREE_NUMBER } from './free-numbers.js';

/** A percent off base pay or stipends, for some days. */
export interface Furlough extends Span {
  readonly percent: DecimalText;
}

/** A reduction line as it should be. */
export interface Reduction {
  readonly fields: Omit<Distribution, 'distribution' | 'rate'>;
  readonly rates: readonly DatedRate[];
}

function reductionDosOf({ dos }: Distribution, tables: Tables): string | undefined {
  const row = tables('dos').get(dos);
  return isBasePay(row) ? REDUCTION_DOS.base : isStipend(row) ? REDUCTION_DOS.stipend : undefined;
}

const isReductionLine = ({ dos }: Distribution): boolean => dos === REDUCTION_DOS.base || dos === REDUCTION_DOS.stipend;

/** SRB has the rate of the pay that it reduces and a share of its percent. SRS pays its rate as it stands, so that is the share. */
function reductionOf(
  employee: Employee,
  base: Distribution,
  furlough: Furlough,
  tables: Tables,
): Reduction | undefined {
  const dos = reductionDosOf(base, tables);
  const begin = later(base.begin, furlough.begin);
  const [end] = [furlough.end, base.end, appointmentOf(employee, base.appointment)?.end]
    .flatMap((last) => last ?? [])
    .sort();
  if (!dos || (end ?? begin) < begin) return undefined;
  const share = fraction(dec(furlough.percent));
  const isOfBase = dos === REDUCTION_DOS.base;
  const percent = isOfBase ? written(dec(base.percent).times(share).round(4), 4) : base.percent;
  const rates = ratesFrom(ratesOf(employee, base, tables), begin).map((each) =>
    isOfBase ? each : { ...each, rate: money(r2(dec(each.rate).times(share))) },
  );
  if (isZero(dec(percent)) || rates.every(({ rate }) => isZero(dec(rate)))) return undefined;
  const { appointment, fau, workStudy, distribution: reduces } = base;
  const terms = { reduces, reduction: furlough.percent, reductionBegin: furlough.begin, reductionEnd: furlough.end };
  return { fields: { appointment, dos, fau, percent, begin, end, workStudy, ...terms }, rates };
}

/** The reductions that an appointment lacks for a furlough. */
export function missingReductions(
  appointment: Appointment,
  employee: Employee,
  furlough: Furlough,
  tables: Tables,
): Reduction[] {
  const own = employee.distributions.filter((line) => line.appointment === appointment.appointment);
  return own.flatMap((base) => {
    const whole = reductionOf(employee, base, furlough, tables);
    if (!whole) return [];
    const { fields } = whole;
    // A reduction that the office has cut short within its furlough stays so.
    const reduced = own
      .filter((other) => other.dos === fields.dos && other.fau === fields.fau && overlaps(other, fields))
      .flatMap((other): Span[] => [
        other,
        ...(other.reductionBegin ? [{ begin: other.reductionBegin, end: other.reductionEnd }] : []),
      ]);
    return without(furlough, reduced).flatMap(
      ({ begin, end }) => reductionOf(employee, base, { ...furlough, begin, end }, tables) ?? [],
    );
  });
}

export const settingReduction = (
  number: string,
  { fields, rates }: Reduction,
  action: string,
  line?: Distribution,
): EdbEvent[] =>
  settingRates(
    number,
    rates,
    action,
    changesTo(line ?? {}, Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, value ?? null]))),
  );

/** The base line of a reduction, and its furlough. One that was keyed by hand has them by its FAU and its figures. */
function termsOf(
  employee: Employee,
  line: Distribution,
  tables: Tables,
): { base: string | undefined; furlough: Furlough } | undefined {
  const { reduces, reduction: percent, reductionBegin = line.begin, reductionEnd } = line;
  if (percent) return { base: reduces, furlough: { percent, begin: reductionBegin, end: reductionEnd } };
  const bases = employee.distributions.filter(
    (other) =>
      other.appointment === line.appointment &&
      other.fau === line.fau &&
      reductionDosOf(other, tables) === line.dos &&
      overlaps(other, line),
  );
  const base =
    bases.find(({ distribution }) => distribution === reduces) ??
    bases.find(({ rate }) => rate === line.rate) ??
    bases[0];
  const figure = line.dos === REDUCTION_DOS.base ? 'percent' : 'rate';
  if (!base || isZero(dec(base[figure]))) return undefined;
  const share = divide(dec(line[figure]).times('100'), dec(base[figure]), 4);
  return { base: base.distribution, furlough: { percent: written(share, 0), begin: line.begin, end: line.end } };
}

/** The reductions that one appointment's base lines should now have, by what they had before. */
function reductionsDue(before: Employee, after: Employee, lines: readonly Distribution[], tables: Tables): Reduction[] {
  const known = lines.flatMap((line) =>
    [termsOf(before, line, tables) ?? []].flat().map((terms) => ({ line, ...terms })),
  );
  return after.distributions.flatMap((base) => {
    const ofKind = known.filter(
      ({ line }) => line.appointment === base.appointment && line.dos === reductionDosOf(base, tables),
    );
    const chain = chainOf(after, base).map(({ distribution }) => distribution);
    const related = [
      ...ofKind.filter((each) => each.base === base.distribution),
      ...ofKind.filter((each) => chain.includes(each.base ?? '') || each.line.fau === base.fau),
    ];
    // A line that had no reduction was left out on purpose, but a new one cannot have been.
    const isNew = !distributionOf(before, base.distribution) && !base.carriesOn;
    const taken: Span[] = [];
    return (related.length === 0 && isNew ? ofKind : related).flatMap(({ furlough }) => {
      const left = without(furlough, taken);
      taken.push(furlough);
      return left.flatMap((days) => reductionOf(after, base, { ...furlough, ...days, end: days.end }, tables) ?? []);
    });
  });
}

const stated = (employee: Employee, lines: readonly Distribution[], tables: Tables): string =>
  JSON.stringify(
    lines.map((line) => [
      line.distribution,
      line.dos,
      line.fau,
      line.percent,
      line.begin,
      line.end,
      ratesOf(employee, line, tables),
    ]),
  );

/**
 * Keeps salary reductions in step with their base lines. One whose base has gone stays at nothing, so that a later base
 * line finds the furlough. Where the same change touches a reduction, the office has seen to them itself.
 */
export function reductionsFollowing(
  before: Employee | undefined,
  after: Employee,
  tables: Tables,
  warn: (cause: string, remedy: string) => void,
): EdbEvent[] {
  if (!before?.distributions.some(isReductionLine)) return [];
  const freeNumber = freeNumbersOf(after);
  return after.appointments.flatMap(({ appointment }) => {
    const linesIn = (record: Employee, wanted: (line: Distribution) => unknown): Distribution[] =>
      record.distributions.filter((line) => line.appointment === appointment && wanted(line));
    const isSame = (wanted: (line: Distribution) => unknown, state = stated): boolean =>
      state(before, linesIn(before, wanted), tables) === state(after, linesIn(after, wanted), tables);
    if (isSame((line) => reductionDosOf(line, tables))) return [];
    if (!isSame(isReductionLine, (_, lines) => JSON.stringify(lines))) return [];

    const lines = linesIn(after, (line) => isReductionLine(line) && termsOf(before, line, tables));
    const due = reductionsDue(before, after, lines, tables);
    const spare = new Set(lines);
    const take = (fits: (line: Distribution) => boolean): Distribution | undefined => {
      const line = [...spare].find(fits);
      if (line) spare.delete(line);
      return line;
    };
    const matched = due
      .map((each) => ({
        each,
        line: take(
          (line) => termsOf(before, line, tables)?.base === each.fields.reduces && line.dos === each.fields.dos,
        ),
      }))
      .map(({ each, line }) => ({ each, line: line ?? take(({ dos }) => dos === each.fields.dos) }));

    const following = matched.flatMap(({ each, line }) => {
      const number = line?.distribution ?? freeNumber(each.fields.reduces ?? '00');
      if (number === undefined)
        warn(`a salary reduction cannot follow its base: ${NO_FREE_NUMBER.cause}`, NO_FREE_NUMBER.remedy);
      const events = number === undefined ? [] : settingReduction(number, each, after.lastAction, line);
      const next = afterAll(after, events);
      const now = distributionOf(next, number);
      if (!now || (line && stated(after, [line], tables) === stated(next, [now], tables))) return [];
      warn(
        `the salary reduction on distribution ${number} follows ${now.reduces}: ${now.percent} of ${now.rate}, ${spanText(now)}`,
        'none',
      );
      return events;
    });
    const idle = [...spare].flatMap((line) => {
      const {
        percent: reduction = null,
        begin: reductionBegin = null,
        end: reductionEnd = null,
      } = termsOf(before, line, tables)?.furlough ?? {};
      const nothing: Patch = line.dos === REDUCTION_DOS.base ? { percent: '0.0000' } : { rate: '0.00' };
      const fields = changesTo(line, { ...nothing, reduction, reductionBegin, reductionEnd });
      if (Object.keys(fields).length === 0) return [];
      warn(
        `the salary reduction on distribution ${line.distribution} has no base line left, and takes nothing`,
        'none',
      );
      return settingOf(line.distribution, fields, after.lastAction);
    });
    return [...following, ...idle];
  });
}
