import type { Entry } from '../domain/records/log/events.js';
import type { Par } from '../domain/records/pay/par.js';
import type { Transaction } from '../domain/records/time/transaction.js';
import type { IsoDate } from '../domain/values/calendar/dates.js';
import { earlier } from '../domain/values/collections.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** What has happened to the accounts of past periods, while their differences are not all paid. */
export interface Exposure {
  readonly from: IsoDate;
  /** Positions in the log. */
  readonly causes: readonly number[];
  /** The retro transactions that wait. */
  readonly queued: readonly number[];
  /** Retro has run since the last cause, and what it queued is still there. */
  readonly reviewed: boolean;
}

const TYPES = [
  'EmployeeChanged',
  'AppointmentSet',
  'DistributionSet',
  'DistributionDeleted',
  'AbsenceSet',
  'AbsenceDeleted',
  'PayReopened',
  'RetroExposed',
  'ReissuePassedOver',
  'KeyedPayMarked',
  'TransactionEntered',
  'TransactionWithdrawn',
  'TransactionsRestored',
  'RecordRestored',
  'RetroReviewed',
  'EmployeePaid',
] as const;

type Relevant = Entry<(typeof TYPES)[number]>;

const exposed = (state: Exposure | null, from: IsoDate, causes: readonly number[]): Exposure => ({
  from: earlier(from, state?.from),
  causes: [...new Set([...(state?.causes ?? []), ...causes])],
  queued: state?.queued ?? [],
  reviewed: false,
});

const settled = (state: Exposure): Exposure | null => (state.reviewed && state.queued.length === 0 ? null : state);

function afterPay(state: Exposure | null, par: Par, position: number): Exposure | null {
  const isPaid = (number: number): boolean =>
    par.transactions.includes(number) &&
    !par.partsTaken?.some(({ transaction, rest }) => rest && transaction === number);
  const rest = state && settled({ ...state, queued: state.queued.filter((number) => !isPaid(number)) });
  // A compute's pay is folded before it has a position of its own.
  const causes = par.retroCauses ?? (par.payType === 'current' ? [] : [position]);
  return par.retroFrom ? exposed(rest, par.retroFrom, causes) : rest;
}

function afterQueuing(state: Exposure | null, { periodEnd, retro }: Transaction, position: number): Exposure {
  const from = (retro?.corrects ?? []).reduce((first, each) => earlier(first, each.periodEnd), periodEnd);
  const open = exposed(state, from, []);
  return { ...open, queued: [...open.queued, position], reviewed: true };
}

function isRelevant({ type, data }: Relevant): boolean {
  if (type === 'EmployeePaid') return data.retroFrom !== undefined || data.earnings.some(({ retro }) => retro);
  if (type === 'TransactionEntered') return data.retro !== undefined;
  if (type === 'TransactionsRestored') return data.transactions.some(({ retro }) => retro);
  if (type === 'TransactionWithdrawn' && data.retro) return true;
  return type === 'RetroReviewed' || data.retroFrom !== undefined;
}

/** Null for nearly everyone, which is why retro's cost follows the employees changed. */
export const retroExposure: Projection<Exposure | null, Relevant['type']> = {
  name: 'retro',
  version: 2,
  types: TYPES,
  initial: null,
  partsOf: (entry) => (isRelevant(entry) ? ONLY_WHOLE : []),
  fold(state, { type, data, position }) {
    switch (type) {
      case 'EmployeePaid':
        return afterPay(state, data, position);
      case 'TransactionEntered':
        return afterQueuing(state, data, position);
      case 'TransactionsRestored':
        return data.transactions.reduce(
          (open, item) =>
            item.retro && !open?.queued.includes(item.transaction) ? afterQueuing(open, item, item.transaction) : open,
          state,
        );
      case 'TransactionWithdrawn':
        if (data.retroFrom) return exposed(state, data.retroFrom, [position]);
        return (
          state && { ...state, queued: state.queued.filter((number) => number !== data.transaction), reviewed: false }
        );
      case 'RetroReviewed':
        return state && settled({ ...state, reviewed: true });
      default:
        return data.retroFrom ? exposed(state, data.retroFrom, [position]) : state;
    }
  },
};
