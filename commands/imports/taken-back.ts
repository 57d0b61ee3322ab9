import * as E from 'fp-ts/lib/Either.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { LedgerEvent } from '../../domain/records/log/events.js';
import type { Review } from '../../domain/rules/retro/review.js';
import { amountOf } from '../../domain/rules/retro/review.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { isNegative, isPositive, least, money, ZERO } from '../../domain/values/decimal.js';
import type { CommandContext } from '../core/declarations.js';
import { booksOf, reviewing } from '../core/readers/books.js';

const DATES = ['begin', 'end', 'hireDate', 'separationDate'];

/** How much more retro will take back once a paid line is deleted, or dates are moved off paid days. */
export function takenBackBy(
  events: readonly LedgerEvent[],
  employeeId: EmployeeId,
  before: Employee,
  after: Employee,
  { current, atStamp }: Pick<CommandContext, 'current' | 'atStamp'>,
): DecimalText | undefined {
  const [from] = events
    .flatMap(({ type, data }) => {
      const movesDays =
        type === 'DistributionDeleted' || ('fields' in data && DATES.some((field) => field in data.fields));
      return (movesDays && 'retroFrom' in data && data.retroFrom) || [];
    })
    .sort();
  if (!from) return undefined;
  const books = booksOf(current, atStamp.tables, employeeId, after, from);
  const leftUnder = (employee: Employee): Decimal =>
    E.match(
      () => ZERO,
      ({ differences }: Review) => amountOf(differences),
    )(reviewing({ ...books, employee }));
  const now = leftUnder(after);
  const more = isNegative(now) ? least(leftUnder(before), ZERO).minus(now) : ZERO;
  return isPositive(more) ? money(more) : undefined;
}
