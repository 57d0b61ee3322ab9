import type { EarningsLine, LineReference, Par } from './par.js';

export const REDUCTION_DOS = { base: 'SRB', stipend: 'SRS' } as const;

/** SRS has no hours; transfers and rate adjustments are not time. */
export const isFurloughed = (line: EarningsLine, { payType }: Par): boolean =>
  line.dos === REDUCTION_DOS.base && !line.rateAdjustment && payType !== 'transfer';

export const lineKey = ({ par, sequence }: LineReference): string => `${par}/${sequence}`;
