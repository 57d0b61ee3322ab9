import type { Rule } from '../../records/pay/working.js';

const BRACKET_TAX = "baseTax + percent x (annual - the bracket's lower bound)";
const HOURS_TO_PERCENT = 'percent = r4(hours / workingHours)';
const PERCENT_TO_HOURS = 'hours = r2(percent x workingHours)';

/**
 * The formula behind each rule name in a pay event. Recorded pay points here for good, so a rule that changes gets
 * a new name and the old text stays.
 */
const FORMULAS: Readonly<Record<Rule, string>> = {
  'automatic-salaried':
    'percent time = r4(percent x coveredDays / weekdays); hours = r2(percent time x 8 x weekdays); gross = r2(rate x percent time)',
  'automatic-hourly':
    'hours = r2(percent x 8 x coveredDays); percent time = r4(hours / (8 x weekdays)); gross = r2(rate x hours)',
  'automatic-amount': 'gross = rate, since a day of the period is covered',
  'reported-amount': 'gross = the amount given',
  'reported-agreement': 'gross = rate, by agreement',
  'reported-hours': `gross = r2(rate x hours); ${HOURS_TO_PERCENT}`,
  'reported-hours-salaried': `rate = r4(salary / standardHours); gross = r2(rate x hours); ${HOURS_TO_PERCENT}`,
  'reported-percent-hourly': `${PERCENT_TO_HOURS}; gross = r2(rate x hours)`,
  'reported-percent-salaried': `${PERCENT_TO_HOURS}; gross = r2(rate x percent)`,
  'leave-covered': 'no gross: automatic pay covers these hours',
  'hours-only': 'no gross: this DOS only posts hours',
  'overtime-premium':
    'regularRate = r2(periodGross / periodHours); rate = r2(regularRate / 2); gross = r2(rate x hours)',

  'overtime-factor':
    'regularRate = r2(periodGross / periodHours); rate = r2(regularRate x factor); gross = r2(rate x hours)',
  'overtime-week':
    'regularRate = r2(weekGross / weekHours), pay without a date being spread over its weekdays; rate = r2(regularRate x factor); gross = r2(rate x hours)',
  'time-covered': 'no gross: since these hours were reported, their days have come under automatic pay',
  retro: "what today's record would pay for the period, less what was paid, earlier retro pay included",
  'retro-interest':
    'r2(amount x annual percent x days / 365) on each rate difference, from its check date to the planned one',
  'california-bonus': 'r2(bonus x bonusPercent + the rest of state gross x percent)',
  'federal-exempt': 'nothing: the W-4 claims exemption for exemptYear',
  'california-exempt': 'nothing: the DE 4 claims exemption for exemptYear',
  'order-support':
    "each order's due and then its arrearsDue, prorated within limit: a percentage of disposable for all support together",
  'order-creditor':
    'the least of due, balance and limit: a percentage of disposable or of its excess over kept, less support, and within the federal limit less the orders ahead',
  'order-state-tax':
    'the least of due, balance and limit: a percentage of disposable or its excess over kept, less the orders ahead',
  'order-irs-levy':
    'the least of due, balance and limit: take-home pay (disposable) less the exempt amount (kept) and the orders ahead',
  'order-student-loan':
    'the least of due, balance and limit: a percentage of disposable or its excess over kept, and within the federal limit less the orders ahead',
  keyed: 'as keyed in',
  'share-overpaid': 'for each PAR that overpaid: r2(its own figure x the gross overpaid / its total gross)',
  'fica-adjusted':
    "due - recorded, where due is the year's standing pay figured again in order of check date, under the FICA code that the record has for each",
  cancelled: 'the negative of the same figure on the PAR cancelled',
  transferred: 'the amount moved; time and benefits move in proportion to it',

  monthly: 'the share of the monthly amount: whole, first half = r2(monthly / 2), or second half = the rest',
  percent: 'r2(percent x base), where base = total gross - what reduces FICA - retirement contributions',
  oasdi: 'r2(percent x OASDI gross)',
  medicare: 'r2(percent x Medicare gross)',
  'medicare-added':
    "r2(percent x Medicare gross) + r2(addedPercent x over), where over is the part of the year's gross past the threshold",
  retirement: 'r2(percent x retirement gross - offset), at least zero',
  'retirement-past-base':
    "r2(percent x (retirement gross - pastBase) + secondPercent x pastBase - offset), at least zero, where pastBase is the part of the year's gross past the OASDI base",
  'retirement-employer': 'r2(percent x retirement gross)',
  federal: `annual = FWT gross x periods + otherIncome - w4Deductions - offset, at least zero; tax = max(0, r2((${BRACKET_TAX}) / periods) - r2(credits / periods)) + extra`,
  'federal-supplemental': 'r2(percent x (FWT gross - highPart) + highPercent x highPart)',
  california: `annual = state gross x periods - standardDeduction - itemized, at least zero; tax = r2(max(0, r2(${BRACKET_TAX}) - credit) / periods) + extra`,
  'california-low-income': 'extra alone, since state gross x periods is at most lowIncome',
  'california-supplemental': 'r2(percent x state gross)',
  'no-own-amount': 'nothing of its own is due in this pay',

  'leave-reported': 'the hours reported, taken or added as the DOS says',
  'vacation-accrued': 'r6(factor x worked), up to maximum - before; the rest is lost',
  'vacation-paid-out': 'the whole balance, after the usage and accrual of this pay',
  'sick-accrued': 'r6(factor x worked)',
};

export const formulaOf = (rule: Rule): string => FORMULAS[rule];
