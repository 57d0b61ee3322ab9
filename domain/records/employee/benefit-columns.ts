import { lineNumber, ssn } from '../../values/fields/codes.js';
import {
  about,
  code,
  coded,
  date,
  defaulting,
  dollars,
  type FileColumns,
  flag,
  key,
  knowing,
  pastDate,
  required,
  text,
  year,
} from '../../values/fields/columns.js';
import { accountNumber, accountType, routingNumber } from '../../values/fields/routing.js';
import { FSA_PLAN_MEANINGS, PLAN_TYPE_MEANINGS } from '../tables/benefit-plans.js';

export const ADULT_RELATIONSHIPS = ['S', 'D', 'A'] as const;

const relationship = coded(
  {
    S: 'spouse',
    D: 'domestic partner',
    A: 'adult dependent relative',
    C: 'child',
    G: 'grandchild',
    K: 'child or grandchild of a domestic partner',
    O: 'other child',
    P: 'stepchild',
    W: 'legal ward',
  },
  { spouse: 'S', child: 'C' },
);

const plan = knowing(code(2), {
  XX: 'opted out: no coverage and no premium',
  XD: 'de-enrolled: no coverage and no premium',
  XC: 'cancelled by a postdoc (benefits_level P): no coverage and no premium',
});

export const COVERAGE_COLUMNS = {
  plan_type: about('The kind of insurance', key(coded(PLAN_TYPE_MEANINGS))),
  plan: about("The campus's code for the plan. The premium is a row of deductions", required(plan)),
  coverage: about("The campus's code for who is covered; no pay depends on it", code(3)),
  effective: about('The first day of coverage', required(date)),
  end: about('The last day of coverage', date),
  future_effective: about('The day on which a later enrolment starts', date),
  future_plan: about('The plan from future_effective; blank for the same plan', plan),
} as const satisfies FileColumns;

export const DEPENDENT_COLUMNS = {
  dependent: about("The dependent's number within the employee's record", key(lineNumber)),
  name: about("The dependent's name", required(text())),
  relationship: about('What the dependent is to the employee', required(relationship)),
  birth_date: about('Date of birth', pastDate),
  ssn: about('Social Security number; stored encrypted', ssn),
  sex: about('Sex', coded({ F: 'female', M: 'male', X: 'nonbinary', U: 'unknown' }, { female: 'F', male: 'M' })),
  de_enrollment: about("PPS's de-enrolment control code (EDB0638), passed on to the CPS and IVR files", code(1)),
  medical_begin: about('The first day of medical coverage', date),
  medical_end: about('The last day of medical coverage', date),
  dental_begin: about('The first day of dental coverage', date),
  dental_end: about('The last day of dental coverage', date),
  vision_begin: about('The first day of vision coverage', date),
  vision_end: about('The last day of vision coverage', date),
  legal_begin: about('The first day of legal coverage', date),
  legal_end: about('The last day of legal coverage', date),
} as const satisfies FileColumns;

export const FSA_COLUMNS = {
  plan: about(
    'Which account',
    key(coded(FSA_PLAN_MEANINGS, { health: 'health-fsa', 'dependent care': 'dependent-care' })),
  ),
  year: about('The plan year', key(year)),
  election: about('Dollars elected for the year. What comes out of pay is a row of deductions', required(dollars)),
  effective: about('The first day of the election, within its year', required(date)),
  end: about('The day on which the election ends early', date),
  copay: about("The copay in dollars, passed on to the vendor's file", dollars),
} as const satisfies FileColumns;

export const BANK_COLUMNS = {
  routing: about("The routing number of the employee's bank", required(routingNumber)),
  account: about(
    'The account that net pay goes to; stored encrypted. Keep it in a text cell',
    required({ ...accountNumber, secret: true }),
  ),
  account_type: about('The kind of account', defaulting(accountType, 'checking')),
  prenote: about(
    'Y tests the account with an entry of no amount first, and pays by check until three banking days after it',
    defaulting(flag, 'Y'),
  ),
} as const satisfies FileColumns;
