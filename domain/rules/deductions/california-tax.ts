import type { TableRow } from '../../records/tables/tables.js';
import { PERIODS_A_YEAR } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  divide,
  fraction,
  isZero,
  money,
  r2,
  subtract,
  whole,
  ZERO,
} from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import { bracketTax, type TaxSchedule } from './brackets.js';
import type { Due } from './collection.js';

export interface CaliforniaTables {
  readonly constants: TableRow<'california-constants'>;
  /** By filing status. Empty for an off-cycle compute. */
  readonly schedules: ReadonlyMap<string, TaxSchedule>;
}

const times = (count: DecimalText | undefined, each: DecimalText): Decimal =>
  count === undefined ? ZERO : dec(count).times(dec(each));

/** Method B, annualized. */
export function californiaTax(
  gross: Decimal,
  payee: Payee,
  { constants, schedules }: CaliforniaTables,
): Due | undefined {
  const { stateStatus, stateAllowances, stateItemized, stateExtra, paySchedule } = payee.employee.elements;
  const schedule = schedules.get(stateStatus);
  if (!schedule)
    return payee.findings.reject(
      { employeeId: payee.employeeId },
      `the California tables in force lack the ${stateStatus} schedule`,
      'import it into california-brackets',
    );
  const allowances = Number(stateAllowances ?? 0) + Number(stateItemized ?? 0);
  const high = stateStatus === 'head' || (stateStatus === 'married' && allowances >= 2);
  const periods = whole(PERIODS_A_YEAR[paySchedule]);
  const income = gross.times(periods);
  const lowIncome = high ? constants.lowIncomeHigh : constants.lowIncomeLow;
  const shared = { periods: periods.toFixed(), tables: constants.effective, extra: stateExtra };
  if (income.lte(dec(lowIncome)))
    return { amount: decOrZero(stateExtra), working: { rule: 'california-low-income', ...shared, lowIncome } };
  const standardDeduction = high ? constants.standardDeductionHigh : constants.standardDeductionLow;
  const itemized = times(stateItemized, constants.itemizedAllowance);
  const annual = atLeastZero(subtract(income.minus(dec(standardDeduction)), itemized));
  const { tax, bracket } = bracketTax(schedule, annual);
  const credit = times(stateAllowances, constants.exemptionCredit);
  return {
    amount: add(divide(atLeastZero(subtract(r2(tax), credit)), periods, 2), decOrZero(stateExtra)),
    working: {
      rule: 'california',
      ...shared,
      standardDeduction,
      itemized: stateItemized && money(itemized),
      annual: money(annual),
      bracket: bracket.key,
      baseTax: bracket.row.baseTax,
      percent: bracket.row.ratePercent,
      credit: money(credit),
    },
  };
}

export function californiaSupplementalTax(gross: Decimal, bonus: Decimal, { constants }: CaliforniaTables): Due {
  const { effective: tables, supplementalPercent: percent, bonusPercent = percent } = constants;
  return {
    amount: r2(fraction(add(subtract(gross, bonus).times(dec(percent)), bonus.times(dec(bonusPercent))))),
    working: isZero(bonus)
      ? { rule: 'california-supplemental', tables, percent }
      : { rule: 'california-bonus', tables, percent, bonus: money(bonus), bonusPercent },
  };
}
