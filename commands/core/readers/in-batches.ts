import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import type { QueryContext } from '../declarations.js';
import { inChunks } from '../long-results.js';
import type { Cut } from '../ports.js';
import type { Reading } from './pays.js';

const EMPLOYEES_IN_A_BATCH = 64;

/** A reading of a few employees, with all that a second thread can be given. */
export interface Batch extends Pick<QueryContext, 'view' | 'settings' | 'mask' | 'progress'> {
  readonly among: readonly EmployeeId[];
}

/**
 * Work that reads only a batch's own employees and what is the whole campus's. What it is given and what it gives
 * pass between threads, so they hold no decimal and no function.
 */
export interface Task<Given, Result> {
  readonly name: string;
  of(batch: Batch, given: Given): Result;
}

/** What the second thread needs to read the ledger as the first does. */
export interface ReadingJob extends Pick<QueryContext, 'settings' | 'hasKey'> {
  readonly position: number;
  readonly cut: Cut;
  readonly today: IsoDate;
  readonly task: string;
  readonly given: unknown;
  readonly batches: readonly (readonly EmployeeId[])[];
}

export type Sharing = Reading & Pick<QueryContext, 'settings' | 'mask' | 'hasKey' | 'today' | 'shareReading'>;

export const batchReader =
  <Result>(task: Task<never, Result>, job: ReadingJob, { view, mask }: Pick<Batch, 'view' | 'mask'>) =>
  (index: number): Result => {
    const batch = { view, mask, settings: job.settings, progress: () => undefined, among: job.batches[index] ?? [] };
    return task.of(batch, job.given as never);
  };

/** A task's results for each batch of the employees, in their order. Another core works on some of them. */
export function* inBatches<Given, Result>(
  sharing: Sharing,
  everyone: () => readonly EmployeeId[],
  task: Task<Given, Result>,
  given: Given,
): Iterable<Result> {
  const { view, settings, hasKey, employeeId, progress } = sharing;
  // The other thread's view shows everyone, so it is told only of those whom this one shows.
  const ids = (employeeId === undefined ? everyone() : [employeeId]).filter((id) => view.sees(employeeSubject(id)));
  const job: ReadingJob = {
    ...{ position: view.log.lastRecord()?.position ?? 0, cut: view.cut, today: sharing.today(), settings, hasKey },
    ...{ task: task.name, given, batches: inChunks(ids, EMPLOYEES_IN_A_BATCH) },
  };
  let done = 0;
  for (const result of sharing.shareReading(job, job.batches.length, batchReader(task, job, sharing))) {
    yield result;
    done = Math.min(done + EMPLOYEES_IN_A_BATCH, ids.length);
    progress('Reading', done, ids.length);
  }
}
