import { scheduleEnding } from '../../domain/records/employee/dated.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { paysPeriod } from '../../domain/records/pay/par.js';
import type { RetroTerms, Transaction, Waiting } from '../../domain/records/time/transaction.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import type { Books } from '../../domain/rules/retro/books.js';
import type { RetroTransaction } from '../../domain/rules/retro/differences.js';
import { interestOn } from '../../domain/rules/retro/interest-and-compression.js';
import { repriced } from '../../domain/rules/retro/repricing.js';
import { defaultCheckDate } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { money } from '../../domain/values/decimal.js';
import { waiting } from '../../projections/waiting.js';
import { transactionAt } from '../core/readers/books.js';
import { parsOf } from '../core/readers/pars.js';
import type { View } from '../core/view.js';
import { type EarlierRuns, termsOver } from './earlier-runs.js';

const isAward = ({ code, retro }: Transaction): boolean => code === 'RA' && !retro;

/** The RAs keyed by hand that wait, and those of one batch whether they wait or not. */
export function awardsOf(view: View, employeeId: EmployeeId, batch: string | undefined): Waiting[] {
  const subject = employeeSubject(employeeId);
  const ofBatch = (batch ? view.entries(subject, ['TransactionEntered']) : []).flatMap(({ data, position }) =>
    data.batch === batch ? { ...data, transaction: position } : [],
  );
  return [...view.state<readonly Waiting[]>(waiting, subject), ...ofBatch].filter(isAward);
}

/** Interest on the awards of this run, and on those that an earlier run left unpaid. Each award earns it once. */
export function interestOnAwards(
  awards: readonly Waiting[],
  asked: RetroTerms,
  isInRun: (award: Waiting) => boolean,
  earlier: EarlierRuns,
  books: Books,
  view: View,
): RetroTransaction[] {
  const before = new Map(
    earlier.unpaid.flatMap(({ retro }) => (retro?.award ? [[retro.award, retro.terms] as const] : [])),
  );
  const numbers = new Set([...awards.map(({ transaction }) => transaction), ...before.keys()]);
  if (numbers.size === 0) return [];
  const pars = standing(parsOf(view, books.employeeId)).map(({ data }) => data);
  const paidAwards = pars
    .flatMap(({ earnings }) => earnings)
    .flatMap(({ retro, code, transaction }) =>
      retro && code === 'FT' && transaction ? transactionAt(view.log, transaction).retro?.award : [],
    );
  return [...numbers]
    .sort((a, b) => a - b)
    .flatMap((award) => {
      const item = transactionAt(view.log, award);
      const terms = termsOver(before.get(award), isInRun(item) ? asked : {});
      if (!terms || paidAwards.includes(award)) return [];
      const { periodEnd } = item;
      const since =
        pars.find((par) => paysPeriod(par) && par.periodEnd === periodEnd)?.checkDate ??
        defaultCheckDate(scheduleEnding(books.employee, periodEnd), periodEnd);
      const paid = pars.find(({ transactions }) => transactions.includes(award));
      const lines = books.waiting.some(({ transaction }) => transaction === award)
        ? repriced(item, [], books.waiting, books).map((line) => ({ ...line, gross: money(line.gross) }))
        : (paid?.earnings.filter(({ transaction }) => transaction === award) ?? []);
      return lines.flatMap(({ gross: amount, title, fau }) =>
        interestOn(
          { amount, periodEnd, title, fau, since, until: paid?.checkDate, causes: [], award },
          terms,
          books.tables,
        ),
      );
    });
}
