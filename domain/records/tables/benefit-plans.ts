import type { Meanings } from '../../values/fields/columns.js';

export const PLAN_TYPES = ['medical', 'dental', 'vision', 'legal'] as const;

export type PlanType = (typeof PLAN_TYPES)[number];

export const FSA_PLANS = ['health-fsa', 'dependent-care'] as const;

export type FsaPlan = (typeof FSA_PLANS)[number];

export const PLAN_TYPE_MEANINGS: Meanings<PlanType> = {
  medical: 'medical insurance',
  dental: 'dental insurance',
  vision: 'vision insurance',
  legal: 'legal insurance',
};

export const FSA_PLAN_MEANINGS: Meanings<FsaPlan> = {
  'health-fsa': 'the flexible spending account for health care',
  'dependent-care': 'the flexible spending account for dependent care',
};
