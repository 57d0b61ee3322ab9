// The second thread of a large report.
import { workerData } from 'node:worker_threads';
import * as E from 'fp-ts/lib/Either.js';
import { maskWith } from '../../commands/core/masking.js';
import { batchReader, type ReadingJob } from '../../commands/core/readers/in-batches.js';
import { View } from '../../commands/core/view.js';
import { taskNamed } from '../../commands/reports/tasks.js';
import { invariant } from '../../domain/values/refusal.js';
import { readVault } from '../files/key-files.js';
import { helpWith } from './helping.js';

helpWith((reader, job: ReadingJob) => {
  const vault = readVault(workerData.keyFile, job.settings.keyId);
  invariant(E.isRight(vault) === job.hasKey, 'both threads have the key, or neither has');
  const view = new View(reader, new Map(), job.cut).on(() => job.today);
  return batchReader(taskNamed(job.task), job, { view, mask: maskWith(vault) });
});
