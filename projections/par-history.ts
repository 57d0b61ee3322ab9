import type { Entry } from '../domain/records/log/events.js';
import type { PeriodPay } from '../domain/records/pay/balances.js';
import { paysPeriod } from '../domain/records/pay/par.js';
import { addWritten } from '../domain/values/decimal.js';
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

/** What a compute needs of PAR history. Each period end, of a PAR or of one of its lines, is a part. */
export const payPeriods: Projection<PeriodPay, 'EmployeePaid'> = {
  name: 'pay-periods',
  version: 2,
  types: ['EmployeePaid'],
  initial: { pars: [] },
  partsOf: ({ data }) => [...new Set([data.periodEnd, ...data.earnings.map(({ periodEnd }) => periodEnd)])],
  fold(period, { data: par }, periodEnd) {
    const earned = par.premiumBase.find((base) => base.periodEnd === periodEnd);
    const before = period.premiumBase;
    const earlier = period.pars.map((each) =>
      par.reopens && each.controlNumber === par.cancels ? { ...each, paysPeriod: false } : each,
    );
    const own = { cycle: par.cycle, controlNumber: par.controlNumber, paysPeriod: paysPeriod(par) };
    return {
      pars: par.periodEnd === periodEnd ? [...earlier, own] : earlier,
      premiumBase: earned
        ? { gross: addWritten(before?.gross, earned.gross, 2), hours: addWritten(before?.hours, earned.hours, 2) }
        : before,
    };
  },
};

/** The control numbers that PPP465 has taken out of PAR inquiry. Nothing but `show par` reads it. */
export const hiddenPars: Projection<readonly number[], 'ParsHidden' | 'ParsRestored'> = {
  name: 'hidden-pars',
  version: 1,
  types: ['ParsHidden', 'ParsRestored'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (hidden, { type, data }) =>
    type === 'ParsHidden'
      ? [...hidden, ...data.controlNumbers]
      : hidden.filter((number) => !data.controlNumbers.includes(number)),
};
