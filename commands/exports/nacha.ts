import { nachaFile } from '../../domain/forms/layouts/nacha-file.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { localDate, localTime } from '../../domain/values/calendar/instants.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { dec, money, sum, ZERO } from '../../domain/values/decimal.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { BankEntry } from './bank-file.js';
import { BankFileContents, firstTraceOf } from './bank-file.js';
import type { Export, Summary } from './export.js';
import { issuesOf } from './issues.js';

const totalOf = (total: string, amounts: readonly Decimal[]): NonNullable<Summary['totals']>[number] => ({
  total,
  count: amounts.length,
  amount: money(sum(amounts, (amount) => amount)),
});

function totalsOf({ checks, setOffs }: BankFileContents, entries: readonly BankEntry[]): Summary['totals'] {
  const of = (wanted: BankEntry['kind']): Decimal[] =>
    entries.flatMap(({ kind, amount = ZERO }) => (kind === wanted ? amount : []));
  const byCheck = checks.map(({ net }) => dec(net));
  return [
    totalOf('deposits', of('deposit')),
    totalOf('checks', byCheck),
    totalOf('net pay', [...of('deposit'), ...byCheck]),
    totalOf('prenotes', of('prenote')),
    totalOf('vendors', of('vendor')),
    ...[totalOf('reversals', of('reversal')), totalOf('set off', setOffs)].filter(({ count }) => count > 0),
  ];
}

export const nacha: Export = {
  summary:
    "Direct deposits, prenotes, reversals and vendors' contributions; it also numbers the paper checks (PPP420, PPP430)",
  period: 'check date',
  secrets: true,
  alreadyIn(making) {
    const last = issuesOf(making.view, 'nacha').findLast(({ data }) => data.period === making.period);
    return last && !new BankFileContents(making).isNew ? last.data : undefined;
  },
  *records(making) {
    const { view, settings, createdAt } = making;
    const [originator = orThrow(refuse('missing-table', 'the originator table is empty', 'import originator'))] =
      rowsOf(view.tables, 'originator');
    const contents = new BankFileContents(making);
    const { issues, checks, nextCheck, lastCheckDate, carried, heldBack, warnings } = contents;
    const batches = contents.batches();
    const entries = batches.flatMap((batch) => batch.entries);
    const dayOf = (instant: string): IsoDate => localDate(instant as Instant, settings.timeZone);
    const earlierThatDay = issues.filter(({ data }) => dayOf(data.createdAt) === dayOf(createdAt)).length;
    const firstTrace = firstTraceOf(making, issues, entries.length);
    yield* nachaFile(
      { ...originator, created: localTime(createdAt, settings.timeZone), earlierThatDay, firstTrace },
      batches,
    );
    return {
      totals: totalsOf(contents, entries),
      checks,
      warnings,
      nextCheck,
      prenotesEffective: lastCheckDate,
      nextTrace: firstTrace + entries.length,
      carried: carried.length > 0 ? [...carried] : undefined,
      heldBack: heldBack.length > 0 ? heldBack : undefined,
    };
  },
};
