// The second thread of a large compute.
import { View } from '../../commands/core/view.js';
import { batchPayer, type PayJob } from '../../commands/pay/pay-batches.js';
import { helpWith } from './helping.js';

helpWith((reader, job: PayJob) => batchPayer(new View(reader, new Map()), job));
