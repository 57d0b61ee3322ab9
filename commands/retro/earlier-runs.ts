import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { RetroTerms, Waiting } from '../../domain/records/time/transaction.js';
import type { Books } from '../../domain/rules/retro/books.js';
import type { Difference } from '../../domain/rules/retro/differences.js';
import { poolKey } from '../../domain/rules/retro/pools.js';
import { addDays } from '../../domain/values/calendar/dates.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';

/** What earlier runs queued for one employee and no pay has taken: it waits, or a change has withdrawn it. */
export class EarlierRuns {
  /** Oldest first. */
  readonly unpaid: readonly Waiting[];

  constructor(
    private readonly books: Books,
    view: View,
    causes: readonly number[],
  ) {
    const subject = employeeSubject(books.employeeId);
    const paid = books.pays.flatMap(({ transactions }) => transactions.filter(({ retro }) => retro));
    const since = Math.max(causes[0] ?? 0, ...paid.map((each) => each.transaction));
    const withdrawn = standingEntries(view, subject, ['TransactionWithdrawn']).flatMap(({ data }) =>
      data.retro && data.transaction > since ? data.transaction : [],
    );
    const entered = withdrawn.length > 0 ? standingEntries(view, subject, ['TransactionEntered']) : [];
    this.unpaid = [
      ...entered.flatMap(({ data, position }) =>
        withdrawn.includes(position) ? { ...data, transaction: position } : [],
      ),
      ...books.waiting.filter(({ retro }) => retro),
    ].sort((a, b) => a.transaction - b.transaction);
  }

  /** The last transaction for a difference's period and pool. */
  lastFor({ account, pool }: Difference, among: readonly Waiting[] = this.unpaid): Waiting | undefined {
    const keyOf = (name: string): string => poolKey(this.books.employee, name);
    return among.findLast(({ retro }) =>
      retro?.corrects.some((each) => each.periodEnd === account.period.end && keyOf(each.pool) === keyOf(pool.name)),
    );
  }

  termsOf(difference: Difference): RetroTerms | undefined {
    const last = this.lastFor(difference);
    if (!last || last.retro?.terms) return last?.retro?.terms;
    // An earlier release kept the terms only in the interest's own words.
    const interest = this.unpaid.findLast(
      ({ retro, periodEnd, title }) =>
        retro?.interest && !retro.terms && periodEnd === last.periodEnd && title === last.title,
    );
    const [, percent, days] = / at ([\d.]+)% for (\d+) days$/.exec(interest?.retro?.interest ?? '') ?? [];
    if (!percent || !difference.checkDate || interest?.retro?.compressed) return undefined;
    const checkDate = addDays(difference.checkDate, Number(days));
    return { percent: percent as DecimalText, checkDate, defaultFau: interest?.fau };
  }
}

/** What a run asks for goes over what an earlier one did. */
export function termsOver(earlier: RetroTerms | undefined, asked: RetroTerms): RetroTerms | undefined {
  const given = Object.fromEntries(Object.entries(asked).filter(([, value]) => value !== undefined));
  const { percent, checkDate, payEnd, defaultFau, movesPay }: RetroTerms = { ...earlier, ...given };
  return percent || defaultFau ? { percent, checkDate, payEnd, defaultFau, movesPay } : undefined;
}
