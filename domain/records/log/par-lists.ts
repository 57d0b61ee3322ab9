// The stored order of a PAR's lines, which are most of a ledger. These lists never change: a new field or input is
// stored under its name, and another order would be another version of the event.
import type { DeductionLine, EarningsLine, LeavePosting, Par, PlanAmount } from '../pay/par.js';
import type { Rule } from '../pay/working.js';
import { eachAs, type Form, listOf, recordWith, taggedListOf } from './lists.js';

const AUTOMATIC = ['percent', 'coveredDays', 'weekdays'];
const RETIREMENT = ['rates', 'percent', 'offset'];
const ACCRUED = ['appointment', 'leaveCode', 'worked', 'factor', 'maximum', 'before'];

export const LISTED_INPUTS = {
  'automatic-salaried': AUTOMATIC,
  'automatic-hourly': AUTOMATIC,
  'reported-hours': ['workingHours'],
  monthly: ['monthly', 'share'],
  percent: ['percent', 'base'],
  oasdi: ['percent'],
  medicare: ['percent'],
  retirement: RETIREMENT,
  'retirement-employer': RETIREMENT,
  federal: ['periods', 'allowances', 'offset', 'annual', 'bracket', 'baseTax', 'percent'],
  california: ['periods', 'tables', 'standardDeduction', 'annual', 'bracket', 'baseTax', 'percent', 'credit'],
  'vacation-accrued': ACCRUED,
  'sick-accrued': ACCRUED,
} satisfies Partial<Record<Rule, readonly string[]>>;

export const LISTED_FIELDS = {
  grossInputs: ['fica', 'oasdiBase', 'oasdiBefore', 'retirement', 'compensationLimit', 'planYearBefore'],
  earnings: [
    'sequence',
    'code',
    'dos',
    'title',
    'fau',
    'rate',
    'rateCode',
    'hours',
    'percent',
    'derivedPercent',
    'gross',
    'periodEnd',
    'schedule',
    'appointment',
    'distribution',
    'working',
  ] satisfies (keyof EarningsLine)[],
  deductions: ['gtn', 'type', 'amount', 'working'] satisfies (keyof DeductionLine)[],
  leave: ['balance', 'hours', 'working'] satisfies (keyof LeavePosting)[],
  premiumBase: ['periodEnd', 'gross', 'hours'] satisfies (keyof Par['premiumBase'][number])[],
  ucrs: ['month', 'serviceCredit', 'plans'] satisfies (keyof Par['ucrs'])[],
  // In the order in which they are made, since a cell holds them as they are and a replay must give the same text.
  plans: ['plan', 'gtn', 'amount'] satisfies (keyof PlanAmount)[],
};

// `explain` and `verify` give a figure's inputs in their order, each ahead of what follows from it.
const working = taggedListOf('rule', LISTED_INPUTS);
const linesOf = (name: keyof typeof LISTED_FIELDS): Form => eachAs(listOf(LISTED_FIELDS[name], { working }));

export const PAR_IN_LISTS: Form = recordWith({
  grossInputs: listOf(LISTED_FIELDS.grossInputs),
  earnings: linesOf('earnings'),
  deductions: linesOf('deductions'),
  leave: linesOf('leave'),
  premiumBase: linesOf('premiumBase'),
  ucrs: listOf(LISTED_FIELDS.ucrs, { plans: linesOf('plans') }),
});
