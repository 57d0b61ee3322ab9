export const PLAN_TYPES = ['medical', 'dental', 'vision', 'legal'] as const;

export type PlanType = (typeof PLAN_TYPES)[number];

export const FSA_PLANS = ['health-fsa', 'dependent-care'] as const;

export type FsaPlan = (typeof FSA_PLANS)[number];
