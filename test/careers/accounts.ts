// What a career has been paid and should have been, by period end.
import { PERIODS } from './calendar.js';
import { sum, worthOf } from './model.js';

/** The DOS of the closing award, which is there only to give retro's reductions some gross to come from. */
export const AWARD = 'BYN';

export const periodOf = ({ cycle, periodEnd }) =>
  PERIODS.find(({ schedule, end }) => schedule === cycle && end === periodEnd);

/** Every amount paid, under the period that it is for. A compressed line says which periods it joins. */
export const amountsPaid = (pars) =>
  pars.flatMap(({ earnings }) =>
    earnings
      .filter(({ dos }) => dos !== AWARD)
      .flatMap((line) => {
        const parts = line.retro?.corrects ?? [];
        if (parts.every(({ periodEnd }) => periodEnd === line.periodEnd))
          return [{ ...line, amount: Number(line.gross) }];
        const share = line.gross / sum(parts.map(({ amount }) => amount));
        const sign = Number.isFinite(share) ? Math.sign(share) : 1;
        return parts.map(({ periodEnd, amount }) => ({ ...line, periodEnd, amount: amount * sign }));
      }),
  );

/** What was on a cancelled PAR is gone until that is reopened. */
const stands = (career, { transaction, par }) =>
  !career.cancelled.some((each) => each.par === par || each.transactions.includes(transaction));

export function partsDue(career, period) {
  if (career.cancelled.some((each) => each.period === period)) return [];
  const time = career.time.filter((row) => row.period === period && stands(career, row));
  const onTop = career.onTop.filter((each) => each.period === period && stands(career, each));
  return [...worthOf(career.facts, period, time), ...onTop.map(({ amount }) => ({ amount, tolerance: 0 }))];
}
