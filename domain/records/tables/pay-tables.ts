import { departmentCode, dosCode, gtnCode, titleCode, unitCode } from '../../values/fields/codes.js';
import {
  about,
  type Column,
  code,
  coded,
  count,
  date,
  decimal,
  defaulting,
  digits,
  dollars,
  type FileColumns,
  flag,
  key,
  knowing,
  type Meanings,
  optionalKey,
  payRate,
  percentage,
  required,
  text,
  textual,
  year,
} from '../../values/fields/columns.js';
import { FSA_PLAN_MEANINGS, PLAN_TYPE_MEANINGS } from './benefit-plans.js';
import { confidence, ORDER_MEANINGS } from './order-tables.js';
import { ANY_SUB_LOCATION, SUB_LOCATIONS } from './organization-tables.js';

export const LEAVE_BALANCES = ['vacation', 'sick', 'comp', 'pto'] as const;
export type LeaveBalance = (typeof LEAVE_BALANCES)[number];

export const LEAVE_MEANINGS: Meanings<LeaveBalance> = {
  vacation: 'vacation hours',
  sick: 'sick leave hours',
  comp: 'hours of compensatory time',
  pto: 'hours of paid time off and furlough',
};

export const RETIREMENT_MEANINGS: Meanings<'U' | 'W' | 'H'> = {
  U: "UCRP, the university's pension plan",
  W: "UCRP's tier that began in July 2013",
  H: 'the safe harbor of the Defined Contribution Plan',
};

export const filingStatus: Column<'single' | 'married' | 'head'> = coded({
  single: 'single, or married and withheld as single',
  married: 'married',
  head: 'head of household',
});
const factor = decimal('a factor with up to 6 decimals', { places: 6, most: '1' });
const no = defaulting(flag, 'N');
const supplementalConfidence = about('How far to trust the supplemental rates', text());
const taxYear = about('The year of the check dates that it serves', key(year));
const taxDate = about('The first check date that it serves; it serves no later year', key(date));

/** The corporate system's codes are two capitals, and our own words are in small letters. */
const fcpCode = textual('a code of two letters, base or other', (cell, conventions) =>
  text(10).read(cell.length <= 2 ? cell.toUpperCase() : cell.toLowerCase(), conventions),
);

const bracket = {
  filing_status: about('The filing status', key(filingStatus)),
  at_least: about('Where the bracket starts, in taxable dollars a year', key(dollars)),
  base_tax: about(
    'The tax at the start of the bracket, in dollars a year',
    required(decimal('dollars, as printed', { places: 2, mostPlaces: 4 })),
  ),
  rate_percent: about('The percentage of what lies above the start', required(percentage)),
  confidence,
} as const satisfies FileColumns;

/** The tables that a compute reads. */
export const PAY_TABLES = {
  dos: {
    dos: about('The description of service: the code of a kind of pay or leave', key(dosCode)),
    name: about('The kind of pay in words', required(text())),
    routine: about(
      'How the gross is worked out',
      required(
        coded({
          time: 'the rate times the hours or percent',
          premium: 'overtime: a line at straight time, and one at premium_factor times the regular rate',
          amount: 'the whole rate or amount, whatever the time',
          leave: 'leave taken: paid as time, unless automatic pay covers it',
          none: 'no pay; it only posts hours to a balance',
        }),
      ),
    ),
    negative: about('Y if it lowers pay, as a salary reduction does', no),
    pay_category: about(
      "PPS's pay category, which range adjustments and furloughs read",
      knowing(code(1), { N: 'normal pay', A: 'additional pay' }),
    ),
    hours_type: about(
      'The kind of hours; blank adds none to the regular rate for overtime',
      knowing(code(1), { R: 'regular', O: 'overtime', P: 'premium overtime' }),
    ),
    taxed: about('N if it is in no taxable gross, as a reimbursement is not', flag),
    cash: about('N if it is taxed and not paid out, as imputed income is', flag),
    bonus: about("Y if California's bonus rate applies to it off cycle", flag),
    retirement: about('Y if it counts in retirement gross', no),
    accrues_leave: about('Y if its hours earn vacation and sick leave', no),
    premium_base: about('Y if it counts in the regular rate for overtime', no),
    premium_factor: about(
      'Under routine premium, what is paid on top of straight time: blank for 0.5, and 1 for double time',
      decimal('a multiple of the regular rate', { places: 0, mostPlaces: 4, most: '9' }),
    ),
    counts_as_time: about('Y if it counts in derived percent, and so in FTE and service credit', no),
    range_adjust: about('Y if a range adjustment can raise it', no),
    balance: about('The leave balance that its hours are posted to', coded(LEAVE_MEANINGS)),
    balance_effect: about(
      'Which way they are posted',
      coded({ take: 'its hours lower the balance', add: 'its hours raise the balance' }),
    ),
    fcp: about(
      'Its class in the corporate system. AV, AM, AW, AX, HR and HD count as base does',
      knowing(fcpCode, {
        base: 'base pay, which counts in headcount',
        HY: 'adds FTE and no earnings',
        LV: 'leave, which counts as base pay where routine leave pays it',
        other: 'left out of headcount',
      }),
    ),
    confidence,
  },
  gtn: {
    gtn: about('The gross-to-net number of a tax, deduction or employer contribution', key(gtnCode)),
    priority: about('The order of taking, lowest first; no two are equal', required(count('9999'))),
    name: about('Its name on statements and reports', required(text())),
    type: about(
      'Who pays it, and whether before tax',
      required(
        coded({
          R: 'a reduction: from pay, before income tax',
          D: 'a deduction: from pay, after tax',
          C: "a contribution: the employer's cost",
        }),
      ),
    ),
    group: about(
      "PPS's group code. The BCS file takes R, M and T",
      knowing(code(1), { I: 'insurance', M: 'miscellaneous', R: 'retirement', T: 'tax', U: 'union' }),
    ),
    routine: about(
      'How the amount is worked out',
      defaulting(
        coded({
          flat: "the employee's amount, in dollars a month",
          percent: "the employee's percentage of pay",
          retirement: 'from the retirement-rates table',
          oasdi: 'Social Security tax, from the fica table',
          medicare: 'Medicare tax, from the fica table',
          federal: 'federal income tax',
          state: 'California income tax',
          ...ORDER_MEANINGS,
        }),
        'flat',
      ),
    ),
    reduces: about(
      'Which taxable pay a type R lowers; blank means income',
      coded({ income: 'pay subject to income tax', 'fica+income': 'that, and Social Security and Medicare wages' }),
    ),
    shortfall: about(
      'What happens when pay is too small for it',
      defaulting(
        coded({ partial: 'it takes what is left', full: 'it takes nothing' }, { p: 'partial', f: 'full' }),
        'partial',
      ),
    ),
    suspend: about('Y to collect a shortfall from later pay', no),
    // PPS calls this the set indicator, and numbers the two sets 1 and 6.
    limit: about(
      'The annual limit that it shares',
      coded(
        { '403b': "the 403(b) limit, PPS's set 1", '457b': "the 457(b) limit, PPS's set 6" },
        { '1': '403b', '6': '457b', '403(b)': '403b', '457(b)': '457b' },
      ),
    ),
    roth: about('Y for a Roth deferral, which is type D and shares its limit', flag),
    benefit: about(
      'The insurance or spending account that it pays for',
      coded({ ...PLAN_TYPE_MEANINGS, ...FSA_PLAN_MEANINGS }),
    ),
    ivr_group: about('Its group in the IVR deduction extract; blank leaves it out', code(1)),
    account: about('Its liability account in the general ledger file', code(6, true)),
    confidence,
  },
  'leave-codes': {
    code: about('The code, as an appointment names it', key(code(1))),
    vacation_factor: about('Hours of vacation earned for each hour on pay status', required(factor)),
    vacation_maximum: about(
      'The balance, in hours, at which vacation stops accruing',
      required(decimal('hours', { places: 0, mostPlaces: 6 })),
    ),
    sick_factor: about('Hours of sick leave earned for each hour on pay status', required(factor)),
    confidence,
  },
  'retirement-rates': {
    retirement: about('The plan', key(coded(RETIREMENT_MEANINGS))),
    unit: about('The bargaining unit with rates of its own; blank for everyone else', optionalKey(unitCode)),
    effective: about('The first period end that the rates serve', key(date)),
    gtn: about("The GTN that takes the employee's contribution", required(gtnCode)),
    employee_percent: about(
      "The employee's percentage of retirement gross, up to the Social Security wage base",
      required(percentage),
    ),
    percent_above_oasdi_base: about("The employee's percentage past that base", required(percentage)),
    monthly_offset: about("Dollars a month taken off the employee's contribution", defaulting(dollars, '0.00')),
    employer_percent: about("The employer's percentage of retirement gross", defaulting(percentage, '0')),
    confidence,
  },
  'ucrs-plans': {
    plan: about("The plan's number in the UCRS file", key(digits(2))),
    gtn: about('A GTN whose amounts are reported under it', key(gtnCode)),
    effect: about(
      'How they count',
      defaulting(coded({ add: "they raise the plan's amount", subtract: 'they lower it' }), 'add'),
    ),
    by_gtn: about('Y gives this GTN a segment of its own, as buybacks have', no),
  },
  'furlough-bands': {
    unit: about('The bargaining unit with bands of its own; blank for any', optionalKey(unitCode)),
    representation: about('The representation code with bands of its own; blank for any', optionalKey(code(1))),
    mcb_up_to: about('The top of the band, in dollars a year; blank for no top', optionalKey(dollars)),
    reduction_percent: about('The percentage by which pay is cut', required(percentage)),
    staff_factor: about('Furlough hours that staff earn for each hour of the pay that is cut', required(factor)),
    academic_year_factor: about('The same for faculty on an academic-year basis', required(factor)),
    fiscal_year_factor: about('The same for faculty on a fiscal-year basis', required(factor)),
    smg_factor: about('The same for the Senior Management Group', required(factor)),
    confidence,
  },
  'pay-scales': {
    effective: about('The effective date of the range adjustment that uses this step', key(date)),
    title: about('The job title', key(titleCode)),
    representation: about("The appointment's representation code; C is covered", key(defaulting(code(1), 'C'))),
    rate_code: about(
      'What the rates are per',
      key(coded({ A: 'salaried: dollars a pay period, at full time', H: 'hourly: dollars an hour' })),
    ),
    old_rate: about('The step before the adjustment, in dollars per what rate_code says', key(payRate)),
    new_rate: about('The step after it, in the same unit', required(payRate)),
    sub_location: about(
      'Where this step applies; blank is **, and only that is read unless parameter 263 is 1',
      optionalKey(coded({ [ANY_SUB_LOCATION]: 'everywhere', ...SUB_LOCATIONS })),
    ),
  },
  'retro-processes': {
    process: about('The id that retro --process takes', key(code(8))),
    name: about('What the process is for', text()),
    unit: about('Only employees of this bargaining unit; blank for all', unitCode),
    department: about('Only employees of this department; blank for all', departmentCode),
    interest_percent: about('Interest on late pay, as a percentage a year', percentage),
    check_date: about('The planned check date, to which interest runs', date),
  },
  'federal-brackets': {
    effective: taxDate,
    schedule: about(
      'Which schedule of Publication 15-T',
      key(coded({ standard: 'the standard one', 'multiple-jobs': 'the one for a W-4 with the box in step 2 checked' })),
    ),
    ...bracket,
  },
  'federal-constants': {
    year: taxYear,
    allowance: about('Dollars a year for each allowance on a W-4 from before 2020', required(dollars)),
    offset_married: about('Dollars a year taken off the pay of the married, on a later W-4', dollars),
    offset_other: about('The same for any other status', dollars),
    supplemental_percent: about('The flat percentage withheld off cycle', required(percentage)),
    high_supplemental_percent: about('The percentage past high_supplemental_over', percentage),
    high_supplemental_over: about('Dollars of supplemental pay in a year, past which the high rate applies', dollars),
    nonresident_addition: about("Dollars a year added to a nonresident alien's wages to figure the tax", dollars),
    nonresident_addition_old: about('The same on a W-4 from before 2020', dollars),
    confidence,
    supplemental_confidence: supplementalConfidence,
  },
  'california-brackets': {
    effective: taxDate,
    ...bracket,
  },
  'california-constants': {
    effective: taxDate,
    low_income_low: about(
      'Dollars a year up to which no tax is withheld, for the single and for the married with under two allowances',
      required(dollars),
    ),
    low_income_high: about(
      'The same for heads of household, and the married with two or more allowances',
      required(dollars),
    ),
    standard_deduction_low: about(
      'The standard deduction in dollars a year, for those on low_income_low',
      required(dollars),
    ),
    standard_deduction_high: about('The same for those on low_income_high', required(dollars)),
    itemized_allowance: about('Dollars a year taken off pay for each itemized allowance', required(dollars)),
    exemption_credit: about('Dollars a year taken off the tax for each regular allowance', required(dollars)),
    supplemental_percent: about('The flat percentage withheld off cycle', required(percentage)),
    bonus_percent: about('The same for a DOS that is marked as a bonus', percentage),
    confidence,
    supplemental_confidence: supplementalConfidence,
  },
  fica: {
    year: taxYear,
    oasdi_base: about('Dollars of wages a year on which Social Security tax is due', required(dollars)),
    oasdi_employee_percent: about("The employee's percentage for Social Security", required(percentage)),
    oasdi_employer_percent: about("The employer's percentage for Social Security", required(percentage)),
    medicare_percent: about('The percentage for Medicare, which employee and employer each pay', required(percentage)),
    added_medicare_percent: about(
      "The employee's further percentage past added_medicare_over",
      defaulting(percentage, '0'),
    ),
    added_medicare_over: about('Dollars of Medicare wages in a year, past which it applies', dollars),
    confidence,
  },
  'deferral-limits': {
    year: taxYear,
    limit: about('Dollars a year that can go into the 403(b), and again into the 457(b)', required(dollars)),
    catch_up_50: about('Further dollars a year from age 50', defaulting(dollars, '0.00')),
    catch_up_60_to_63: about('Further dollars a year at ages 60 to 63, in place of catch_up_50', dollars),
    roth_catch_up_over: about(
      "Dollars of last year's Social Security wages, past which a catch-up must be Roth",
      dollars,
    ),
    compensation_limit: about(
      'The most retirement gross, in dollars, of the plan year that begins in July of this year',
      required(dollars),
    ),
    confidence,
  },
} as const satisfies Record<string, FileColumns>;
