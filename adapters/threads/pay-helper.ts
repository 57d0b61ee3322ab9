// The second thread of a large compute. It only reads.
import { workerData } from 'node:worker_threads';
import { View } from '../../commands/core/view.js';
import { batchPayer, type PayJob } from '../../commands/pay/pay-batches.js';
import { help } from './help.js';

const job: PayJob = workerData.job;

help(workerData, job.position, (reader) => batchPayer(new View(reader, new Map()), job));
