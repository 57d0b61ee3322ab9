import { recordOn } from '../../records/employee/dated.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { DEDUCTION_COLUMNS } from '../../records/employee/line-columns.js';
import type { Employee } from '../../records/employee/record.js';
import { deductionOf } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import { stepOn } from '../../records/employee/timelines.js';
import { gtnBalance } from '../../records/pay/balances.js';
import { MESSAGES } from '../../records/tables/findings.js';
import { type DeferralPlan, type Gtn, isElected, LIMIT_GTNS, planLimitedBy } from '../../records/tables/gtn-edits.js';
import { IsoDate, yearOf } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { dec, decOrZero, isPositive, money, placesOf } from '../../values/decimal.js';
import { changesTo } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import { CHANGE_DATE_FIELDS, gtnsOfPlan, most457b, takenUnder } from '../limits/deferral-limits.js';
import { studentHoursBarring457b } from '../limits/students.js';
import { ACTIONS } from './actions.js';
import type { DatedPatch } from './dating.js';
import type { Change, Maintain, Standing } from './maintenance.js';

function checkAmount(gtn: Gtn, amount: DecimalText, change: Change, standing: Standing): void {
  const { employee, findings } = standing;
  const place = change.at('amount');
  if (!isElected(gtn))
    findings.reject(
      place,
      `GTN ${gtn.gtn} is worked out by the ${gtn.routine} routine`,
      'leave it blank; for more tax use federal_extra or state_extra, and for a single pay a DS transaction',
    );
  else if (gtn.routine === 'percent' && dec(amount).gt('100'))
    findings.reject(place, `GTN ${gtn.gtn} takes a percentage`, 'give at most 100');
  else if (gtn.routine === 'flat' && placesOf(dec(amount)) > 2)
    findings.reject(place, `GTN ${gtn.gtn} takes dollars and cents`, 'give at most two decimals');
  const joins =
    gtn.limit === '457b' && isPositive(dec(amount)) && !isPositive(decOrZero(deductionOf(employee, gtn.gtn)?.amount));
  const hours = joins ? studentHoursBarring457b(employee, standing.entryDate, standing.tables) : undefined;
  if (hours)
    findings.reject(
      change.at('gtn'),
      `a student who works under 20 hours a week (here ${hours.toFixed()}) cannot join the 457(b)`,
      'use the 403(b), or correct the student status or percent time first',
    );
}

/** One column holds dollars and percentages, so a sign that belongs to the other kind suggests the wrong GTN. */
function checkSign({ gtn, routine }: Gtn, amount: DecimalText, change: Change, { findings }: Standing): void {
  const place = change.at('amount');
  if (routine === 'flat' && place.value?.includes('%'))
    findings.reject(place, `GTN ${gtn} takes dollars, not a percentage`, 'give dollars a month, or a percent GTN');
  // Only a warning, since a spreadsheet may have put the sign on the whole column.
  if (routine === 'percent' && place.value?.includes('$'))
    findings.warn(place, `GTN ${gtn} takes this as ${dec(amount).toFixed()}% of pay`, 'for dollars, use a flat GTN');
}

function checkLimit(
  limit: DecimalText,
  gtns: readonly string[],
  plan: DeferralPlan | undefined,
  change: Change,
  standing: Standing,
): void {
  // Around New Year the checks being written are not of the year of entry.
  const years = [1, 0, -1].map((ahead) => String(yearOf(standing.entryDate) + ahead));
  const year = years.find((each) => Object.keys(standing.yearToDate(each).totals).length > 0);
  if (year === undefined) return;
  const taken = takenUnder(gtns, standing.yearToDate(year));
  if (taken.gt(limit))
    standing.findings.raise(
      plan === '457b' ? MESSAGES.limit457bBelowYearToDate : MESSAGES.limitBelowYearToDate,
      change.at('limit'),
      `${money(taken)} is already taken in ${year}`,
      `no more is taken from checks of ${year}; refund any excess with an RF transaction`,
    );
}

/** The same declining balance again is the same file again, and must not start the collection over. */
function warnOfRepeatedBalance(gtn: string, change: Change, { balances, findings }: Standing): void {
  const left = balances().declining[gtnBalance(gtn)];
  if (left !== undefined && !dec(left).eq(change.values.balance ?? left))
    findings.warn(
      change.at('balance'),
      `this balance was entered before and stays at the ${left} that is left of it`,
      'to collect it afresh, clear it with * and then enter it again',
    );
}

/** A plan's own limit is kept on its limit GTN, whichever of the plan's GTNs the row names. */
function planLimitEvents(
  plan: DeferralPlan,
  limit: DecimalText | null,
  action: string,
  change: Change,
  standing: Standing,
): EdbEvent[] {
  const gtn = LIMIT_GTNS[plan];
  if ((deductionOf(standing.employee, gtn)?.limit ?? null) === limit) return [];
  const most = plan === '457b' ? most457b(standing.tables) : undefined;
  if (limit !== null && most?.lt(limit))
    standing.findings.reject(
      change.at('limit'),
      `parameter 111 allows a 457(b) limit of at most ${money(most)}`,
      'give a lower limit, or raise the parameter',
    );
  if (limit !== null) checkLimit(limit, gtnsOfPlan(plan, standing.tables), plan, change, standing);
  return [
    { type: 'DeductionSet', data: { action, gtn, fields: { limit } } },
    { type: 'EmployeeChanged', data: { action, fields: { [CHANGE_DATE_FIELDS[plan]]: standing.entryDate } } },
  ];
}

/** A new amount, or a new start after an end, leaves the election before it to run until then. */
function deductionPatches(gtn: string, values: Patch, change: Change, standing: Standing): DatedPatch[] {
  const { employee, entryDate, findings } = standing;
  const { balance, limit, ...election } = values;
  const { begin, end, amount } = election;
  const steps = employee.timelines?.[`deductions.${gtn}.begin`];
  const day = IsoDate.is(begin) ? begin : IsoDate.is(end) && amount === undefined ? end : entryDate;
  const old = deductionOf(recordOn(employee, day), gtn);
  const isNew =
    old?.amount !== undefined &&
    IsoDate.is(begin) &&
    begin > (old.begin ?? '') &&
    (begin > (old.end ?? '~') || (amount !== undefined && amount !== old.amount));
  const effective = isNew ? day : stepOn(steps, day)?.from;
  const dated = changesTo(old ?? {}, isNew && old.end && old.end < day ? { end: null, ...election } : election);
  if (dated.amount && old?.end && old.end < entryDate && begin === undefined && end === undefined)
    findings.warn(
      change.at('amount'),
      `GTN ${gtn} ended on ${old.end}, so no later pay takes this`,
      'to start it again, give begin',
    );
  if (dated.amount && dated.begin && old?.amount && old.begin && dated.begin < old.begin)
    findings.warn(
      change.at('begin'),
      `this replaces the ${old.amount} that was to be taken from ${old.begin}`,
      'if that still holds from its own day, load it again',
    );
  const timeless = changesTo(old ?? {}, {
    ...(balance !== undefined && { balance }),
    ...(limit !== undefined && { limit }),
  });
  const patches = effective
    ? [{ fields: timeless }, { fields: dated, effective }]
    : [{ fields: { ...dated, ...timeless } }];
  return patches.filter(({ fields }) => Object.keys(fields).length > 0);
}

export const maintainDeduction: Maintain<Employee, typeof DEDUCTION_COLUMNS> = (change, standing) => {
  const { gtn: number, limit, ...rest } = change.values;
  const action = change.action ?? ACTIONS.otherEmployee;
  const carried = planLimitedBy(number);
  if (carried) {
    for (const column of Object.keys(rest))
      standing.findings.reject(
        change.at(column),
        `GTN ${number} carries only the ${carried} limit`,
        'give limit alone',
      );
    return limit === undefined ? [] : planLimitEvents(carried, limit, action, change, standing);
  }
  const gtn = lookUp(standing, 'gtn', number, change.at('gtn'));
  if (!gtn) return [];
  const own = (gtn.limit || limit === undefined ? rest : { ...rest, limit }) as Readonly<
    Record<string, DecimalText | null>
  >;
  const patches = deductionPatches(number, own, change, standing);
  const fields: typeof own = Object.assign({}, ...patches.map((patch) => patch.fields));
  if (fields.amount) checkAmount(gtn, fields.amount, change, standing);
  const levy = standing.employee.orders?.find(
    ({ type, end }) => type === 'irs-levy' && (end ?? '~') >= standing.entryDate,
  );
  if (levy && fields.amount && !fields.begin && gtn.type !== 'C' && !deductionOf(standing.employee, number)?.amount)
    standing.findings.warn(
      change.at('amount'),
      `without begin, this counts as running before levy ${levy.order} was served, and lowers what that takes`,
      'if it is new, give its begin',
    );
  if (own.amount) checkSign(gtn, own.amount, change, standing);
  if (fields.limit) checkLimit(fields.limit, [number], undefined, change, standing);
  if (own.balance && fields.balance === undefined) warnOfRepeatedBalance(number, change, standing);
  for (const column of ['balance', 'limit'])
    if (fields[column] && !isElected(gtn))
      standing.findings.reject(
        change.at(column),
        `GTN ${number} is set by law or plan, and cannot be capped`,
        'leave it blank',
      );
  const events = patches.map((patch): EdbEvent => ({ type: 'DeductionSet', data: { action, gtn: number, ...patch } }));
  return gtn.limit && limit !== undefined
    ? [...events, ...planLimitEvents(gtn.limit, limit, action, change, standing)]
    : events;
};

/** Two rows of one plan give one limit. */
export function checkPlanLimitsAgree(changes: readonly Change[], { tables, findings }: Standing<unknown>): void {
  const given = new Map<DeferralPlan, Change>();
  for (const change of changes) {
    const { gtn, limit } = change.values;
    const plan = planLimitedBy(gtn ?? '') ?? tables('gtn').get(gtn ?? '')?.limit;
    if (plan === undefined || limit === undefined) continue;
    const first = given.get(plan) ?? change;
    given.set(plan, first);
    if (first.values.limit !== limit)
      findings.reject(
        change.at('limit'),
        `row ${first.row} gives the ${plan} another limit`,
        'give the plan one limit',
      );
  }
}
