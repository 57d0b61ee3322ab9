import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { correctionsIn } from '../../domain/rules/retro/accounts.js';
import type { Books } from '../../domain/rules/retro/books.js';
import type { AccountState } from '../../domain/rules/retro/pools.js';
import type { Review } from '../../domain/rules/retro/review.js';
import { amountOf } from '../../domain/rules/retro/review.js';
import { ALWAYS, type IsoDate } from '../../domain/values/calendar/dates.js';
import type { Schedule } from '../../domain/values/calendar/pay-periods.js';
import { periodKey } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { dec, money, sum, ZERO } from '../../domain/values/decimal.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { refusal } from '../../domain/values/refusal.js';
import { query } from '../core/declarations.js';
import { employee, isoDate, optional, positional } from '../core/parameters.js';
import { booksOf, reviewing } from '../core/readers/books.js';

export interface AccountRow {
  readonly employeeId: EmployeeId;
  readonly periodEnd: IsoDate;
  readonly schedule: Schedule;
  readonly state: AccountState | 'held';
  /** The period under today's record, with its reported time and the keyed pay that settles nothing. */
  readonly owed: DecimalText;
  readonly paid: DecimalText;
  readonly pars: readonly number[];
  /** Keyed pay that has settled a difference, or will once it is paid. */
  readonly settled: readonly { readonly by: string; readonly amount: DecimalText }[];
  /** What retro has to pay, or to take back if it is negative. */
  readonly left: DecimalText;
  /** The part of that which is queued. */
  readonly waiting: DecimalText;
}

function rowsOf(books: Books, { accounts, differences, held }: Review): AccountRow[] {
  const queued = books.waiting.flatMap((item) => correctionsIn(item, books));
  return accounts.flatMap((account): AccountRow[] => {
    const { period, state, pools, paidBy, keyed } = account;
    const own = [...differences, ...held].filter((each) => each.account === account);
    const settlements = own.flatMap((each) => each.settlements);
    const unpaid = sum(settlements, ({ by, amount }) =>
      keyed.some(({ source, pool }) => source === by && !pool) ? amount : ZERO,
    );
    const [paid, left] = [sum(pools.values(), (pool) => pool.paid), amountOf(own)];
    if (pools.size === 0 && state !== 'cancelled' && state !== 'reopened') return [];
    return [
      {
        employeeId: books.employeeId,
        periodEnd: period.end,
        schedule: period.schedule,
        state: held.some((each) => each.account === account) ? 'held' : state,
        owed: money(paid.plus(left).plus(unpaid)),
        paid: money(paid),
        pars: [...paidBy].sort((a, b) => a - b),
        settled: settlements.map(({ by, amount }) => ({ by, amount: money(amount) })),
        left: money(left),
        waiting: money(sum(queued, (each) => (periodKey(each.period) === periodKey(period) ? dec(each.amount) : ZERO))),
      },
    ];
  });
}

export const showAccount = query({
  name: 'show account',
  summary: "Each period's account for one employee: owed, paid, by which PARs, and what is left for retro",
  example: 'show account 900000072 --from 2026-01-01',
  role: 'auditor',
  subsystem: 'PI',
  parameters: {
    employeeId: positional(employee('an employee')),
    from: optional(isoDate('leave out the periods that end before this day')),
  },
  ask({ employeeId, from = ALWAYS }, { view }): Outcome<AccountRow[]> {
    const record = view.employee(employeeId);
    if (!record) return E.right([]);
    const books = booksOf(view, view.tables, employeeId, record, ALWAYS);
    return pipe(
      reviewing(books),
      E.bimap(
        (faults) =>
          refusal(
            'cannot-be-paid',
            `the account of employee ${employeeId} cannot be worked out`,
            'mend what is listed',
            faults,
          ),
        (review) => rowsOf(books, review).filter(({ periodEnd }) => periodEnd >= from),
      ),
    );
  },
});
