import { departmentCode, dosCode, gtnCode, titleCode, unitCode } from '../../values/fields/codes.js';
import {
  code,
  count,
  date,
  decimal,
  defaulting,
  digits,
  dollars,
  flag,
  key,
  oneOf,
  optionalKey,
  payRate,
  percentage,
  required,
  text,
  textual,
  year,
} from '../../values/fields/columns.js';
import { FSA_PLANS, PLAN_TYPES } from './benefit-plans.js';

export const LEAVE_BALANCES = ['vacation', 'sick', 'comp', 'pto'] as const;
export type LeaveBalance = (typeof LEAVE_BALANCES)[number];

export const filingStatus = oneOf(['single', 'married', 'head']);
const factor = decimal('a factor with up to 6 decimals', { places: 6, most: '1' });
const no = defaulting(flag, 'N');
const confidence = text();

/** The corporate system's codes are two capitals, and our own words are in small letters. */
const fcpCode = textual('a code of two letters, base or other', (cell, conventions) =>
  text(10).read(cell.length <= 2 ? cell.toUpperCase() : cell.toLowerCase(), conventions),
);

const bracket = {
  filing_status: key(filingStatus),
  at_least: key(dollars),
  base_tax: required(decimal('dollars, as printed', { places: 2, mostPlaces: 4 })),
  rate_percent: required(percentage),
  confidence,
} as const;

/** The tables that a compute reads. */
export const PAY_TABLES = {
  dos: {
    dos: key(dosCode),
    name: required(text()),
    routine: required(oneOf(['time', 'premium', 'amount', 'leave', 'none'])),
    negative: no,
    pay_category: code(1),
    hours_type: code(1),
    retirement: no,
    accrues_leave: no,
    premium_base: no,
    counts_as_time: no,
    range_adjust: no,
    balance: oneOf(LEAVE_BALANCES),
    balance_effect: oneOf(['take', 'add']),
    fcp: fcpCode,
    confidence,
  },
  gtn: {
    gtn: key(gtnCode),
    priority: required(count('9999')),
    name: required(text()),
    type: required(oneOf(['R', 'D', 'C'])),
    group: code(1),
    routine: defaulting(oneOf(['flat', 'percent', 'retirement', 'oasdi', 'medicare', 'federal', 'state']), 'flat'),
    reduces: oneOf(['income', 'fica+income']),
    shortfall: defaulting(oneOf(['partial', 'full'], { p: 'partial', f: 'full' }), 'partial'),
    suspend: no,
    // PPS calls this the set indicator, and numbers the two sets 1 and 6.
    limit: oneOf(['403b', '457b'], { '1': '403b', '6': '457b', '403(b)': '403b', '457(b)': '457b' }),
    benefit: oneOf([...PLAN_TYPES, ...FSA_PLANS]),
    ivr_group: code(1),
    account: code(6, true),
    confidence,
  },
  'leave-codes': {
    code: key(code(1)),
    vacation_factor: required(factor),
    vacation_maximum: required(decimal('hours', { places: 0, mostPlaces: 6 })),
    sick_factor: required(factor),
    confidence,
  },
  'retirement-rates': {
    retirement: key(oneOf(['U', 'W', 'H'])),
    unit: optionalKey(unitCode),
    effective: key(date),
    gtn: required(gtnCode),
    employee_percent: required(percentage),
    percent_above_oasdi_base: required(percentage),
    monthly_offset: defaulting(dollars, '0.00'),
    employer_percent: defaulting(percentage, '0'),
    confidence,
  },
  'ucrs-plans': {
    plan: key(digits(2)),
    gtn: key(gtnCode),
    effect: defaulting(oneOf(['add', 'subtract']), 'add'),
    by_gtn: no,
  },
  'furlough-bands': {
    unit: optionalKey(unitCode),
    representation: optionalKey(code(1)),
    mcb_up_to: optionalKey(dollars),
    reduction_percent: required(percentage),
    staff_factor: required(factor),
    academic_year_factor: required(factor),
    fiscal_year_factor: required(factor),
    smg_factor: required(factor),
    confidence,
  },
  'pay-scales': {
    effective: key(date),
    title: key(titleCode),
    representation: key(defaulting(code(1), 'C')),
    rate_code: key(oneOf(['A', 'H'])),
    old_rate: key(payRate),
    new_rate: required(payRate),
  },
  'retro-processes': {
    process: key(code(8)),
    name: text(),
    unit: unitCode,
    department: departmentCode,
    interest_percent: percentage,
    check_date: date,
  },
  'federal-brackets': { effective: key(date), schedule: key(oneOf(['standard', 'multiple-jobs'])), ...bracket },
  'federal-constants': {
    year: key(year),
    allowance: required(dollars),
    offset_married: dollars,
    offset_other: dollars,
    supplemental_percent: required(percentage),
    high_supplemental_percent: percentage,
    high_supplemental_over: dollars,
    confidence,
    supplemental_confidence: confidence,
  },
  'california-brackets': { effective: key(date), ...bracket },
  'california-constants': {
    effective: key(date),
    low_income_low: required(dollars),
    low_income_high: required(dollars),
    standard_deduction_low: required(dollars),
    standard_deduction_high: required(dollars),
    itemized_allowance: required(dollars),
    exemption_credit: required(dollars),
    supplemental_percent: required(percentage),
    bonus_percent: percentage,
    confidence,
    supplemental_confidence: confidence,
  },
  fica: {
    year: key(year),
    oasdi_base: required(dollars),
    oasdi_employee_percent: required(percentage),
    oasdi_employer_percent: required(percentage),
    medicare_percent: required(percentage),
    added_medicare_percent: defaulting(percentage, '0'),
    added_medicare_over: dollars,
    confidence,
  },
  'deferral-limits': {
    year: key(year),
    limit: required(dollars),
    catch_up_50: defaulting(dollars, '0.00'),
    catch_up_60_to_63: dollars,
    compensation_limit: required(dollars),
    confidence,
  },
} as const;
