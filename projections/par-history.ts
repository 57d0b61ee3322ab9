import type { Entry } from '../domain/records/log/events.js';
import type { PeriodPar, PeriodPay } from '../domain/records/pay/balances.js';
import { type EarningsLine, type Par, paysPeriod } from '../domain/records/pay/par.js';
import { periodOfLine } from '../domain/values/calendar/pay-periods.js';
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

const isLate = ({ code }: EarningsLine): boolean => code === 'LX' || code === 'H2';

function withEarnings({ earned, late }: PeriodPay, par: Par, periodEnd: string): Pick<PeriodPay, 'earned' | 'late'> {
  const sums = { earned, late };
  for (const line of par.earnings) {
    if (periodOfLine(line).end !== periodEnd) continue;
    const name = `${line.schedule} ${line.dos}`;
    sums.earned = { ...sums.earned, [name]: addWritten(sums.earned?.[name], line.gross, 2) };
    if (isLate(line))
      sums.late = { ...sums.late, [line.schedule]: addWritten(sums.late?.[line.schedule], line.gross, 2) };
  }
  return sums;
}

const reopening = (pars: PeriodPay['pars'], number: number | undefined, electionsAt: number | undefined): PeriodPar[] =>
  pars.map((each) =>
    each.controlNumber === number && each.paysPeriod ? { ...each, paysPeriod: false, reopened: { electionsAt } } : each,
  );

/** Earlier reopenings of the same period go too. */
function closing(pars: PeriodPay['pars'], number: number): PeriodPar[] {
  const cycle = pars.find(({ controlNumber }) => controlNumber === number)?.cycle;
  return pars.map(({ reopened, ...each }) => (reopened && each.cycle !== cycle ? { ...each, reopened } : each));
}

/** What a compute needs of PAR history. Each period end, of a PAR or of one of its lines, is a part. */
export const payPeriods: Projection<PeriodPay, 'EmployeePaid' | 'PayReopened' | 'ReissuePassedOver'> = {
  name: 'pay-periods',
  version: 3,
  types: ['EmployeePaid', 'PayReopened', 'ReissuePassedOver'],
  initial: { pars: [] },
  partsOf({ type, data }) {
    const parts = [data.periodEnd];
    for (const line of type === 'EmployeePaid' ? data.earnings : [])
      for (const end of [line.periodEnd, periodOfLine(line).end]) if (!parts.includes(end)) parts.push(end);
    return parts;
  },
  fold(period, { type, data }, periodEnd) {
    if (type === 'PayReopened') return { ...period, pars: reopening(period.pars, data.par, data.electionsAt) };
    if (type === 'ReissuePassedOver') return { ...period, pars: closing(period.pars, data.par) };
    const { cycle, controlNumber, payType } = data;
    const earned = data.premiumBase.find((base) => base.periodEnd === periodEnd);
    const before = period.premiumBase;
    const earlier = data.undoes
      ? period.pars.map((each) =>
          each.controlNumber === data.cancels
            ? { cycle: each.cycle, controlNumber: each.controlNumber, paysPeriod: false }
            : each,
        )
      : data.reopens
        ? reopening(period.pars, data.cancels, data.electionsAt)
        : period.pars;
    const own = {
      cycle,
      controlNumber,
      paysPeriod: paysPeriod(data),
      handDrawn: payType === 'hand-drawn' || undefined,
    };
    return {
      pars: data.periodEnd === periodEnd ? [...earlier, own] : earlier,
      premiumBase: earned
        ? { gross: addWritten(before?.gross, earned.gross, 2), hours: addWritten(before?.hours, earned.hours, 2) }
        : before,
      ...withEarnings(period, data, periodEnd),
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
