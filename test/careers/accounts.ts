// What a career has been paid and should have been, by period end.
import { PERIODS } from './calendar.js';
import { sum, worthOf } from './model.js';

/** The DOS of the closing award, which is there only to give retro's reductions some gross to come from. */
export const AWARD = 'BYN';

export const periodOf = ({ cycle, periodEnd }) =>
  PERIODS.find(({ schedule, end }) => schedule === cycle && end === periodEnd);

const joinedKey = (transaction, amount) => `${transaction} ${Math.abs(amount).toFixed(2)}`;

/** A compressed line has one date, so its periods are noted from what waited before a pay and no longer does. */
export async function noteJoined(career, before) {
  const after = await career.waiting();
  for (const { transaction, retro } of before.filter((each) => each.retro?.compressed)) {
    const rest = after.find((each) => each.transaction === transaction)?.retro.corrects ?? [];
    const parts = retro.corrects.map(({ periodEnd, amount }, at) => ({
      periodEnd,
      amount: amount - (rest[at]?.amount ?? 0),
    }));
    career.joined.set(joinedKey(transaction, sum(parts.map(({ amount }) => amount))), parts);
  }
}

/** Every amount paid, under the period that it is for. */
export const amountsPaid = (career, pars) =>
  pars.flatMap(({ earnings, payType }) =>
    earnings
      .filter(({ dos }) => dos !== AWARD)
      .flatMap((line) => {
        const parts = career.joined.get(joinedKey(line.transaction, line.gross));
        const sign = payType === 'cancellation' ? -1 : 1;
        return (
          parts?.map(({ periodEnd, amount }) => ({ ...line, periodEnd, amount: amount * sign })) ?? {
            ...line,
            amount: Number(line.gross),
          }
        );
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
