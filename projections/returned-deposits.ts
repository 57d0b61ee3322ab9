import { ONLY_WHOLE, type Projection } from './projection.js';

/** The PARs whose money the bank has sent back since they were last replaced, so that only those books are read. */
export const returnedDeposits: Projection<readonly number[], 'PaymentReturned' | 'PaymentReplaced'> = {
  name: 'returned-deposits',
  version: 1,
  types: ['PaymentReturned', 'PaymentReplaced'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (pars, { type, data }) => [
    ...pars.filter((par) => par !== data.par),
    ...(type === 'PaymentReturned' ? [data.par] : []),
  ],
};
