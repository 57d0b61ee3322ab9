import * as E from 'fp-ts/lib/Either.js';
import type { DataOf, Entry } from '../../domain/records/log/events.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import { type ComputeSummary, largestAmong } from '../../domain/rules/compute/compute-summary.js';
import { CYCLES } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { dec, money } from '../../domain/values/decimal.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { type Fault, invariant, refuse } from '../../domain/values/refusal.js';
import { query } from '../core/declarations.js';
import { type EntryReference, referenceTo } from '../core/entry-reference.js';
import { wholeResult } from '../core/long-results.js';
import { number, optional, positional } from '../core/parameters.js';
import type { Paid } from '../core/readers/pays.js';
import { entryOf } from '../core/records.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';
import { findEntry } from './show-entry.js';

type Completed = Entry<'ComputeCompleted'>;

/** Its position is the number of the run. */
export type ComputeRow = EntryReference & Omit<DataOf<'ComputeCompleted'>, 'edition'>;

export interface ComputeDetail extends ComputeRow, Pick<ComputeSummary, 'totals' | 'largestChanges'> {
  readonly notes: number;
  /** The first run of the cycle's period before. */
  readonly previous: ComputeRow | null;
}

export interface ComputeNote extends Fault {
  readonly kind: 'held' | 'not paid' | 'warning' | 'nothing to pay';
}

export interface ComputedPay {
  readonly employeeId: EmployeeId;
  readonly name: string | null;
  readonly par: number;
  readonly gross: DecimalText;
  readonly net: DecimalText;
}

const rowOf = ({ data: { edition: _, ...data }, ...run }: Completed): ComputeRow => ({ ...referenceTo(run), ...data });

const runsIn = (view: View, cycles: readonly string[]): Completed[] =>
  cycles.flatMap((cycle) =>
    [...view.log.everySubject(`run:${cycle}:`)].flatMap((subject) =>
      standingEntries(view, subject, ['ComputeCompleted']).filter(({ data }) => data.paid > 0 || data.held),
    ),
  );

function runAt(position: string | undefined, view: View): Outcome<Completed> {
  if (position !== undefined)
    return E.flatMap(findEntry(position, view), (entry) =>
      entry.type === 'ComputeCompleted'
        ? E.right(entry)
        : refuse('not-found', `entry ${position} is not a compute`, 'show computes lists them'),
    );
  const [latest] = runsIn(view, CYCLES).sort((a, b) => b.position - a.position);
  return latest ? E.right(latest) : refuse('not-found', 'no compute had been run by that time', 'choose a later time');
}

function summaryOf({ position }: Completed, { log, commits }: View): ComputeSummary {
  const closing = commits.closingFrom(position);
  invariant(closing, 'a commit is closed');
  return wholeResult(log, closing) as ComputeSummary;
}

const notesOf = ({ warnings, activeUnpaid }: ComputeSummary): ComputeNote[] => [
  ...warnings.map(
    (note): ComputeNote => ({
      kind: note.hold ? 'held' : note.cause.startsWith('NOT PAID') ? 'not paid' : 'warning',
      ...note,
    }),
  ),
  ...activeUnpaid.map(
    ({ employeeId, name }): ComputeNote => ({
      ...{ kind: 'nothing to pay', employeeId },
      ...{ cause: `${name} is employed in the period`, remedy: 'check for missing time' },
    }),
  ),
];

const ABOUT_A_RUN = {
  role: 'auditor',
  subsystem: 'PI',
  parameters: { run: positional(optional(number('the position that show computes gives; by default the last run'))) },
} as const;

export const showComputes = query({
  ...ABOUT_A_RUN,
  name: 'show computes',
  summary: 'The computes that paid anyone and are not undone, latest period first',
  example: 'show computes',
  parameters: {},
  ask: (_, { view }) =>
    E.right(
      runsIn(view, CYCLES)
        .map(rowOf)
        .sort(byText(({ periodEnd }) => periodEnd))
        .reverse(),
    ),
});

export const showCompute = query({
  ...ABOUT_A_RUN,
  name: 'show compute',
  summary: "A compute's control totals, and its largest changes in net pay",
  example: 'show compute --as-of 2026-05-01',
  ask({ run: position }, { view }) {
    const found = runAt(position, view);
    if (E.isLeft(found)) return found;
    const run = found.right;
    const summary = summaryOf(run, view);
    const earlier = runsIn(view, [run.data.cycle]).filter(({ data }) => data.periodEnd < run.data.periodEnd);
    const previous = earlier.find(({ subject }) => subject === earlier.at(-1)?.subject);
    // A summary recorded without this list still has the sharp changes.
    const largestChanges =
      summary.largestChanges ??
      largestAmong(
        summary.sharpChanges.map((each) => ({ ...each, change: money(dec(each.net).minus(each.previousNet)) })),
      );
    const more = { totals: summary.totals, largestChanges, notes: notesOf(summary).length };
    return E.right<never, ComputeDetail[]>([{ ...rowOf(run), ...more, previous: previous ? rowOf(previous) : null }]);
  },
});

export const showComputeNotes = query({
  ...ABOUT_A_RUN,
  name: 'show compute-notes',
  summary: 'Whom a compute did not pay, and its warnings',
  example: 'show compute-notes --as-of 2025-10-12',
  ask: ({ run }, { view }) => E.map((found: Completed) => notesOf(summaryOf(found, view)))(runAt(run, view)),
});

/** A compute's PARs stand directly before the entry that completes it. */
function* paysOf({ position, data }: Completed, view: View): Iterable<ComputedPay> {
  for (const record of view.log.everyRecord(position - data.paid - 1)) {
    if (record.position >= position) return;
    if (!view.sees(record.subject)) continue;
    const { controlNumber: par, grosses, net } = (entryOf(record) as Paid).data;
    const employeeId = employeeIdOf(record.subject);
    yield { employeeId, name: view.employee(employeeId)?.elements.name ?? null, par, gross: grosses.total, net };
  }
}

export const showComputePars = query({
  ...ABOUT_A_RUN,
  name: 'show compute-pars',
  summary: 'The payments of a compute',
  example: 'show compute-pars',
  inEmployeeOrder: true,
  ask: ({ run }, { view }) => E.map((found: Completed) => paysOf(found, view))(runAt(run, view)),
});
