import type { Entry } from '../../../domain/records/log/events.js';
import { fileSubject } from '../../../domain/records/log/subjects.js';
import { yearToDate } from '../../../projections/balances.js';
import { partsChangedBy } from '../../../projections/projection.js';
import { ucrs } from '../../../projections/ucrs.js';
import type { View } from '../../core/view.js';
import { showBalances } from '../show-balances.js';
import { showEmployee } from '../show-employee.js';
import { showPar } from '../show-par.js';
import { showPayments } from '../show-payments.js';
import { showProposals } from '../show-proposals.js';
import { showUcrs } from '../show-ucrs.js';
import { feed } from './feed.js';

function parsNamedIn({ data }: Entry): readonly number[] {
  const { controlNumber, cancels, controlNumbers = [] } = data as Record<string, unknown>;
  return [controlNumber, cancels, controlNumbers].flat().filter((number) => typeof number === 'number');
}

/** A month's row holds its year's totals so far, and the gross of the year before. */
function ucrsMonths(view: View, moved: readonly Entry[] | undefined): string[] {
  const starts = moved?.flatMap((entry) => [
    ...partsChangedBy(ucrs, entry),
    ...partsChangedBy(yearToDate, entry).map((year) => String(Number(year) + 1)),
  ]);
  return view.partsOf(ucrs).filter((month) => !month.endsWith('-00') && (starts?.some((at) => month >= at) ?? true));
}

/** The command line, the library, HTTP and NATS all serve their feeds from this list. */
export const FEEDS = {
  edb: feed({
    query: showEmployee,
    key: [],
    drawsOn: {
      tables: ['data-elements', 'departments', 'titles', 'parameters', 'dos', 'gtn', 'deferral-limits', 'banks'],
      year: true,
    },
  }),
  par: feed({
    query: showPar,
    key: ['controlNumber'],
    inputs: (_, moved) => (moved ? [...new Set(moved.flatMap(parsNamedIn))].map((par) => ({ par: `${par}` })) : [{}]),
  }),
  payments: feed({
    query: showPayments,
    key: ['par', 'sequence'],
    drawsOn: {
      events: { FileIssued: ({ subject }, view) => (subject === fileSubject('nacha') ? view.employeeIds() : []) },
    },
  }),
  balances: feed({ query: showBalances, key: [] }),
  proposals: feed({ query: showProposals, key: ['proposal'] }),
  ucrs: feed({
    query: showUcrs,
    key: ['month'],
    inputs: (view, moved) => ucrsMonths(view, moved).map((month) => ({ month })),
  }),
};

export type FeedName = keyof typeof FEEDS;
export const FEED_NAMES = Object.keys(FEEDS) as FeedName[];
