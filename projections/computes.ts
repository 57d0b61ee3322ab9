import type { DataOf, Stamps } from '../domain/records/log/events.js';
import type { Projection } from './projection.js';
import { ONLY_WHOLE } from './projection.js';

/** One run of a period's compute. */
export type Run = Pick<DataOf<'ComputeCompleted'>, 'cycle' | 'periodEnd' | 'only' | 'edition'> &
  Pick<Stamps, 'position' | 'enteredAt'>;

/** The runs of each period, so that the periods which have been computed can be read at once. */
export const computes: Projection<readonly Run[], 'ComputeCompleted'> = {
  name: 'computes',
  version: 1,
  types: ['ComputeCompleted'],
  initial: [],
  partsOf: ({ data }) => (data.cycle === 'XX' ? [] : ONLY_WHOLE),
  fold: (runs, { data: { cycle, periodEnd, only, edition }, position, enteredAt }) =>
    runs.some((run) => !run.only) ? runs : [...runs, { cycle, periodEnd, only, edition, position, enteredAt }],
};
