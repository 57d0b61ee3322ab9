import { lineNumber, ssn } from '../../values/fields/codes.js';
import {
  code,
  date,
  defaulting,
  dollars,
  flag,
  key,
  oneOf,
  pastDate,
  required,
  text,
  year,
} from '../../values/fields/columns.js';
import { accountNumber, accountType, routingNumber } from '../../values/fields/routing.js';
import { FSA_PLANS, PLAN_TYPES } from '../tables/benefit-plans.js';

export const ADULT_RELATIONSHIPS = ['S', 'D', 'A'] as const;
const CHILD_RELATIONSHIPS = ['C', 'G', 'K', 'O', 'P', 'W'] as const;

export const COVERAGE_COLUMNS = {
  plan_type: key(oneOf(PLAN_TYPES)),
  plan: required(code(2)),
  coverage: code(3),
  effective: required(date),
  end: date,
  future_effective: date,
  future_plan: code(2),
} as const;

export const DEPENDENT_COLUMNS = {
  dependent: key(lineNumber),
  name: required(text()),
  relationship: required(oneOf([...ADULT_RELATIONSHIPS, ...CHILD_RELATIONSHIPS], { spouse: 'S', child: 'C' })),
  birth_date: pastDate,
  ssn,
  sex: oneOf(['F', 'M', 'X', 'U'], { female: 'F', male: 'M' }),
  de_enrollment: code(1),
  medical_begin: date,
  medical_end: date,
  dental_begin: date,
  dental_end: date,
  vision_begin: date,
  vision_end: date,
  legal_begin: date,
  legal_end: date,
} as const;

export const FSA_COLUMNS = {
  plan: key(oneOf(FSA_PLANS, { health: 'health-fsa', 'dependent care': 'dependent-care' })),
  year: key(year),
  election: required(dollars),
  effective: required(date),
  end: date,
  copay: dollars,
} as const;

export const BANK_COLUMNS = {
  routing: required(routingNumber),
  account: required({ ...accountNumber, secret: true }),
  account_type: defaulting(accountType, 'checking'),
  prenote: defaulting(flag, 'Y'),
} as const;
