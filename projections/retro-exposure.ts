import type { Entry } from '../domain/records/log/events.js';
import type { Par } from '../domain/records/pay/par.js';
import type { IsoDate } from '../domain/values/calendar/dates.js';
import { earlier } from '../domain/values/collections.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** Backdated changes whose differences are not all paid yet. */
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
  'TransactionEntered',
  'TransactionWithdrawn',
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

function afterPay(state: Exposure | null, par: Par): Exposure | null {
  // A cancellation can undo retro pay, or the pay that it corrected.
  if (par.retroFrom) return exposed(state, par.retroFrom, par.retroCauses ?? []);
  return state && settled({ ...state, queued: state.queued.filter((number) => !par.transactions.includes(number)) });
}

function isRelevant({ type, data }: Relevant): boolean {
  if (type === 'EmployeePaid') return data.retroFrom !== undefined || data.earnings.some(({ retro }) => retro);
  if (type === 'TransactionEntered' || type === 'TransactionWithdrawn') return data.retro !== undefined;
  return type === 'RetroReviewed' || data.retroFrom !== undefined;
}

/** Null for nearly everyone, which is why retro's cost follows the employees changed. */
export const retroExposure: Projection<Exposure | null, Relevant['type']> = {
  name: 'retro',
  version: 1,
  types: TYPES,
  initial: null,
  partsOf: (entry) => (isRelevant(entry) ? ONLY_WHOLE : []),
  fold(state, { type, data, position }) {
    switch (type) {
      case 'EmployeePaid':
        return afterPay(state, data);
      case 'TransactionEntered':
        return state && { ...state, queued: [...state.queued, position], reviewed: true };
      case 'TransactionWithdrawn':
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
