import * as E from 'fp-ts/lib/Either.js';
import { type UcrsMapping, ucrsMappingOf } from '../../records/pay/ucrs-plans.js';
import { type DeferralPlan, type Gtn, inOrderOfTaking } from '../../records/tables/gtn-edits.js';
import type { TableName, TableRow, Tables } from '../../records/tables/tables.js';
import { isBankingDay } from '../../values/calendar/banking-days.js';
import { addDays, type IsoDate, yearOf } from '../../values/calendar/dates.js';
import {
  type Cycle,
  type MonthlyShare,
  monthlyShareOf,
  type PayPeriod,
  periodContaining,
  planYearOf,
} from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { groupBy } from '../../values/collections.js';
import { type Fault, type Outcome, refuse } from '../../values/refusal.js';
import { gtnsOfPlan } from '../limits/deferral-limits.js';
import { schedulesOf } from './brackets.js';
import type { CaliforniaTables } from './california-tax.js';
import type { FederalTables } from './federal-tax.js';

export interface RunDates {
  readonly cycle: Cycle;
  readonly periodEnd: IsoDate;
  readonly checkDate: IsoDate;
}

/** What is the same for everyone in one compute. */
export interface PayRun extends RunDates {
  /** Absent off cycle. */
  readonly period: PayPeriod | undefined;
  readonly monthlyShare: MonthlyShare;
  /** A rush check beside the regular pay: no automatic pay, monthly amounts, suspense or extra tax. */
  readonly transactionsOnly?: boolean;
  readonly taxYear: string;
  readonly planYear: string;
  readonly gtns: readonly Gtn[];
  readonly gtnsOfPlan: Readonly<Record<DeferralPlan, readonly string[]>>;
  readonly fica: TableRow<'fica'>;
  readonly compensationLimit: DecimalText;
  readonly federal: FederalTables;
  readonly california: CaliforniaTables;
  readonly ucrsMapping: UcrsMapping;
  readonly warnings: readonly Fault[];
}

const TAXES = ['oasdi', 'medicare', 'federal', 'state'] as const;

/** The rows with the latest effective date in the check's own year: last year's rates are never used in silence. */
function inForce<Row extends { effective: IsoDate }>(
  table: ReadonlyMap<string, Row>,
  checkDate: IsoDate,
): [string, Row][] {
  const rows = [...table].filter(
    ([, { effective }]) => effective <= checkDate && yearOf(effective) === yearOf(checkDate),
  );
  const latest = rows
    .map(([, { effective }]) => effective)
    .sort()
    .at(-1);
  return rows.filter(([, { effective }]) => effective === latest);
}

function doubtsAbout(year: string, used: readonly (readonly [TableName, string | undefined])[]): Fault[] {
  const doubtful = used.filter(([, confidence]) => /draft|unverified/i.test(confidence ?? ''));
  return [...groupBy(doubtful, ([table]) => table)].map(([table, [[, confidence]]]) => ({
    cause: `the ${table} table for ${year} is marked "${confidence}"`,
    remedy: 'check it against the published figures, and import it again with its new confidence',
  }));
}

function periodOf({ cycle, periodEnd }: RunDates): Outcome<PayPeriod | undefined> {
  const period = cycle === 'XX' ? undefined : periodContaining(cycle, periodEnd);
  if (!period || period.end === periodEnd) return E.right(period);
  return refuse(
    'bad-value',
    `no ${cycle} pay period ends on ${periodEnd}`,
    `use ${addDays(period.begin, -1)} or ${period.end}`,
  );
}

export function preparePayRun(dates: RunDates, tables: Tables): Outcome<PayRun> {
  const found = periodOf(dates);
  if (E.isLeft(found)) return found;
  const period = found.right;
  const { periodEnd, checkDate } = dates;
  const [taxYear, planYear] = [String(yearOf(checkDate)), String(planYearOf(periodEnd))];
  const gtns = inOrderOfTaking(tables('gtn').values());
  const fica = tables('fica').get(taxYear);
  const limits = tables('deferral-limits').get(taxYear);
  const planYearLimits = tables('deferral-limits').get(planYear);
  const federal = tables('federal-constants').get(taxYear);
  const california = inForce(tables('california-constants'), checkDate)[0]?.[1];
  const federalBrackets = period ? inForce(tables('federal-brackets'), checkDate) : [];
  const californiaBrackets = period ? inForce(tables('california-brackets'), checkDate) : [];
  const missing = [
    !federal && `federal-constants for ${taxYear}`,
    period && federalBrackets.length === 0 && `federal-brackets for ${taxYear}`,
    !california && `california-constants for ${taxYear}`,
    period && californiaBrackets.length === 0 && `california-brackets for ${taxYear}`,
    !fica && `fica for ${taxYear}`,
    !limits && `deferral-limits for ${taxYear}`,
    !planYearLimits && planYear !== taxYear && `deferral-limits for ${planYear}`,
    ...TAXES.map(
      (tax) => !gtns.some(({ routine, type }) => routine === tax && type === 'D') && `a GTN with routine ${tax}`,
    ),
  ].filter(Boolean);
  if (missing.length > 0 || !federal || !california || !fica || !limits || !planYearLimits)
    return refuse(
      'missing-table',
      `a check dated ${checkDate} needs what the control tables lack: ${missing.join(', ')}`,
      'run tables update, or import the missing rows; or correct the check date',
    );
  const warnings = doubtsAbout(taxYear, [
    ['fica', fica.confidence],
    ['deferral-limits', limits.confidence],
    ['federal-constants', period ? federal.confidence : (federal.supplementalConfidence ?? federal.confidence)],
    [
      'california-constants',
      period ? california.confidence : (california.supplementalConfidence ?? california.confidence),
    ],
    ...federalBrackets.map(([, row]) => ['federal-brackets', row.confidence] as const),
    ...californiaBrackets.map(([, row]) => ['california-brackets', row.confidence] as const),
  ]);
  if (!isBankingDay(checkDate))
    warnings.push({
      cause: `the check date ${checkDate} is not a banking day`,
      remedy: 'check that it is the one meant',
    });
  return E.right({
    ...dates,
    period,
    monthlyShare: period ? monthlyShareOf(period) : 'none',
    taxYear,
    planYear,
    gtns,
    gtnsOfPlan: { '403b': gtnsOfPlan('403b', tables), '457b': gtnsOfPlan('457b', tables) },
    fica,
    compensationLimit: planYearLimits.compensationLimit,
    federal: {
      constants: federal,
      schedules: schedulesOf(federalBrackets, (row) => `${row.schedule} ${row.filingStatus}`),
    },
    california: { constants: california, schedules: schedulesOf(californiaBrackets, (row) => row.filingStatus) },
    ucrsMapping: ucrsMappingOf(tables),
    warnings,
  });
}
