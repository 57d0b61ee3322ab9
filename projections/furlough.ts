import { isFurloughed, lineKey } from '../domain/records/pay/furlough-lines.js';
import type { LineReference } from '../domain/records/pay/par.js';
import type { DecimalText } from '../domain/values/codecs.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

export interface FurloughLines {
  /** SRB lines that have not been accrued for, with the period end of their PAR. */
  readonly pending: readonly (LineReference & { readonly periodEnd: string })[];
  /** The hours accrued for each line, which its cancellation takes back. */
  readonly accrued: Readonly<Record<string, DecimalText>>;
}

export const furlough: Projection<FurloughLines, 'EmployeePaid' | 'FurloughAccrued' | 'FurloughRestored'> = {
  name: 'furlough',
  version: 2,
  types: ['EmployeePaid', 'FurloughAccrued', 'FurloughRestored'],
  initial: { pending: [], accrued: {} },
  partsOf: ({ type, data }) =>
    type !== 'EmployeePaid' || data.earnings.some((line) => isFurloughed(line, data)) ? ONLY_WHOLE : [],
  fold({ pending, accrued }, { type, data }) {
    if (type === 'EmployeePaid') {
      const lines = data.earnings.filter((line) => isFurloughed(line, data));
      return {
        pending: [
          ...pending,
          ...lines.map(({ sequence }) => ({ par: data.controlNumber, sequence, periodEnd: data.periodEnd })),
        ],
        accrued,
      };
    }
    if (type === 'FurloughRestored') {
      const kept = Object.entries(accrued).filter(([key]) => !data.lines.some((line) => lineKey(line) === key));
      return { pending: [...data.lines, ...pending], accrued: Object.fromEntries(kept) };
    }
    const done = Object.fromEntries(data.lines.map((line) => [lineKey(line), line.hours]));
    return { pending: pending.filter((line) => !(lineKey(line) in done)), accrued: { ...accrued, ...done } };
  },
};
