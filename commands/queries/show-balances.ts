import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import {
  amountsUnder,
  type Balances,
  GROSS_NAMES,
  gtnBalance,
  planYearBalance,
  type SuspenseItem,
  type YearToDate,
} from '../../domain/records/pay/balances.js';
import { LEAVE_BALANCES, type LeaveBalance } from '../../domain/records/tables/pay-tables.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { edb } from '../../projections/edb.js';
import { yearToDateFields } from '../../projections/field-changes.js';
import { query } from '../core/declarations.js';
import { forEach, ONE_OR_ALL } from '../core/readers/everyone.js';
import type { View } from '../core/view.js';

type Amounts = Readonly<Record<string, string>>;

export interface BalancesRow {
  readonly employeeId: EmployeeId;
  readonly hours: Readonly<Record<LeaveBalance, string>>;
  /** By tax year: the six grosses, and each GTN by its number. */
  readonly ytd: Readonly<Record<string, Amounts>>;
  /** By GTN: what is left to collect. */
  readonly declining: Amounts;
  readonly suspense: readonly SuspenseItem[];
  /** Retirement gross, by the year in which the July to June plan year begins. */
  readonly planYears: Amounts;
}

const NO_GROSSES = Object.fromEntries(GROSS_NAMES.map((name) => [name, '0.00']));

function balancesRow(employeeId: EmployeeId, years: readonly string[], view: View): BalancesRow {
  const subject = employeeSubject(employeeId);
  const { totals, declining, suspense } = view.state<Balances>(balances, subject);
  const ytd = years.flatMap((year) => {
    const state = view.state<YearToDate>(yearToDate, subject, year);
    return Object.keys(state.totals).length === 0
      ? []
      : [[year, { ...NO_GROSSES, ...Object.fromEntries(yearToDateFields(state).sort(byText(([name]) => name))) }]];
  });
  return {
    employeeId,
    hours: Object.fromEntries(LEAVE_BALANCES.map((name) => [name, totals[name] ?? '0.000000'])) as BalancesRow['hours'],
    ytd: Object.fromEntries(ytd),
    declining: Object.fromEntries(amountsUnder(gtnBalance, declining)),
    suspense,
    planYears: Object.fromEntries(amountsUnder(planYearBalance, totals)),
  };
}

export const showBalances = query({
  name: 'show balances',
  summary: 'Leave and PTO/furlough hours, year-to-date totals, declining balances and suspense',
  example: 'show balances 900000012 --as-of 2025-12-31',
  role: 'auditor',
  subsystem: 'EI',
  inEmployeeOrder: true,
  parameters: ONE_OR_ALL,
  ask({ employeeId: chosen }, context) {
    const { view } = context;
    const years = view.partsOf(yearToDate);
    return E.right(
      forEach(chosen, context, (employeeId) =>
        view.state(edb, employeeSubject(employeeId)) ? [balancesRow(employeeId, years, view)] : [],
      ),
    );
  },
});
