// The second thread of a large rebuild.
import { batchReplayer } from '../../commands/core/replay-batches.js';
import { helpWith } from './helping.js';

helpWith(batchReplayer);
