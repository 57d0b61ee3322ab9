import type { DataOf, Stamps } from '../domain/records/log/events.js';
import type { Projection } from './projection.js';
import { ONLY_WHOLE } from './projection.js';

type Place = Pick<Stamps, 'position' | 'enteredAt'>;

/** One run of a period's compute. */
export type Run = Pick<DataOf<'ComputeCompleted'>, 'cycle' | 'periodEnd' | 'only' | 'held' | 'edition'> &
  Place & { readonly undone?: Place };

/** The runs of each period, so that the periods which have been computed can be read at once. */
export const computes: Projection<readonly Run[], 'ComputeCompleted' | 'ComputeUndone'> = {
  name: 'computes',
  version: 1,
  types: ['ComputeCompleted', 'ComputeUndone'],
  initial: [],
  partsOf: ({ type, data }) => (type === 'ComputeCompleted' && data.cycle === 'XX' ? [] : ONLY_WHOLE),
  fold(runs, { type, data, position, enteredAt }) {
    if (type === 'ComputeUndone')
      return runs.map((run) => (run.position === data.run ? { ...run, undone: { position, enteredAt } } : run));
    const { cycle, periodEnd, only, held, edition } = data;
    return runs.some((run) => !run.only && !run.undone)
      ? runs
      : [...runs, { cycle, periodEnd, only, held, edition, position, enteredAt }];
  },
};
