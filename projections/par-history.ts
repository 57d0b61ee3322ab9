import { addWritten } from '../domain/decimal.js';
import type { Entry } from '../domain/log/events.js';
import type { PeriodPay } from '../domain/pay/balances.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** PAR history, oldest first. A pay event is its PAR in whole, so this is folded on each read and never stored twice. */
export const parHistory: Projection<readonly Entry<'EmployeePaid'>[], 'EmployeePaid'> = {
  name: 'pars',
  version: 1,
  types: ['EmployeePaid'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (pars, entry) => [...pars, entry],
};

/** What a compute needs of PAR history. Each period end is a part. */
export const payPeriods: Projection<PeriodPay, 'EmployeePaid'> = {
  name: 'pay-periods',
  version: 1,
  types: ['EmployeePaid'],
  initial: { pars: [] },
  partsOf: ({ data }) => [
    data.periodEnd,
    ...data.premiumBase.map(({ periodEnd }) => periodEnd).filter((end) => end !== data.periodEnd),
  ],
  fold(period, { data: par }, periodEnd) {
    const earned = par.premiumBase.find((base) => base.periodEnd === periodEnd);
    const before = period.premiumBase;
    return {
      pars:
        par.periodEnd === periodEnd
          ? [...period.pars, { cycle: par.cycle, controlNumber: par.controlNumber }]
          : period.pars,
      premiumBase: earned
        ? { gross: addWritten(before?.gross, earned.gross, 2), hours: addWritten(before?.hours, earned.hours, 2) }
        : before,
    };
  },
};
