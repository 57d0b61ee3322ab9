import type { TableRow } from '../../records/tables/tables.js';
import { PERIODS_A_YEAR } from '../../values/calendar/pay-periods.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  divide,
  fraction,
  least,
  money,
  r2,
  subtract,
  whole,
  ZERO,
} from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import { bracketTax, type TaxSchedule } from './brackets.js';
import type { Due } from './collection.js';

export interface FederalTables {
  readonly constants: TableRow<'federal-constants'>;
  /** By schedule and filing status, as in `standard single`. Empty for an off-cycle compute. */
  readonly schedules: ReadonlyMap<string, TaxSchedule>;
}

const FIRST_YEAR_OF_NEW_W4 = '2020';

/** Publication 15-T, annual method. */
export function federalTax(gross: Decimal, payee: Payee, { constants, schedules }: FederalTables): Due | undefined {
  const { elements } = payee.employee;
  const allowances = elements.federalAllowances ?? (constants.year < FIRST_YEAR_OF_NEW_W4 ? '0' : undefined);
  const w4 = allowances === undefined ? elements : undefined;
  const multipleJobs = w4?.w4MultipleJobs === 'Y';
  const isAlien = elements.nonresident === 'Y';
  const status = isAlien || (!w4 && elements.federalStatus === 'head') ? 'single' : elements.federalStatus;
  const name = `${multipleJobs ? 'multiple-jobs' : 'standard'} ${status}`;
  const schedule = schedules.get(name);
  const standardOffset = status === 'married' ? constants.offsetMarried : constants.offsetOther;
  if (!schedule || (w4 && standardOffset === undefined))
    return payee.findings.reject(
      { employeeId: payee.employeeId },
      `the federal tables for ${constants.year} lack the ${name} schedule or its offset`,
      'import them into federal-brackets and federal-constants',
    );
  const offset =
    allowances !== undefined
      ? dec(allowances).times(dec(constants.allowance))
      : multipleJobs
        ? ZERO
        : decOrZero(standardOffset);
  const periods = whole(PERIODS_A_YEAR[elements.paySchedule]);
  const yearly = isAlien ? (w4 ? constants.nonresidentAddition : constants.nonresidentAdditionOld) : undefined;
  if (isAlien && yearly === undefined)
    return payee.findings.reject(
      { employeeId: payee.employeeId },
      `federal-constants for ${constants.year} has no addition for a nonresident alien`,
      'run tables update, or import it',
    );
  // Publication 15-T prints each period's addition to the dime.
  const addition = yearly && divide(dec(yearly), periods, 1);
  const income = add(add(gross, addition || ZERO).times(periods), decOrZero(w4?.w4OtherIncome));
  const annual = atLeastZero(subtract(subtract(income, decOrZero(w4?.w4Deductions)), offset));
  const { tax, bracket } = bracketTax(schedule, annual);
  const credit = w4?.w4Credits === undefined ? ZERO : divide(dec(w4.w4Credits), periods, 2);
  return {
    amount: add(atLeastZero(subtract(divide(tax, periods, 2), credit)), decOrZero(elements.federalExtra)),
    working: {
      rule: 'federal',
      periods: periods.toFixed(),
      allowances,
      nonresidentAddition: addition && money(addition),
      otherIncome: w4?.w4OtherIncome,
      w4Deductions: w4?.w4Deductions,
      offset: money(offset),
      annual: money(annual),
      bracket: bracket.key,
      baseTax: bracket.row.baseTax,
      percent: bracket.row.ratePercent,
      credits: w4?.w4Credits,
      extra: elements.federalExtra,
    },
  };
}

export function federalSupplementalTax(
  gross: Decimal,
  payee: Payee,
  { constants }: FederalTables,
  isExempt = false,
): Due {
  const { highSupplementalPercent, highSupplementalOver } = constants;
  const supplementalPercent = isExempt ? '0' : constants.supplementalPercent;
  const before = decOrZero(payee.yearToDate.totals.supplemental);
  const high =
    highSupplementalPercent && highSupplementalOver
      ? least(gross, atLeastZero(before.plus(gross).minus(highSupplementalOver)))
      : ZERO;
  const tax = gross
    .minus(high)
    .times(supplementalPercent)
    .plus(high.times(highSupplementalPercent ?? '0'));
  return {
    amount: r2(fraction(tax)),
    working: {
      rule: 'federal-supplemental',
      percent: supplementalPercent,
      exemptYear: isExempt ? payee.employee.elements.federalExemptYear : undefined,
      supplementalBefore: money(before),
      highPart: money(high),
      highPercent: highSupplementalPercent,
    },
  };
}
