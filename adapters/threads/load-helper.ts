// The second thread of a large import.
import { workerData } from 'node:worker_threads';
import { View } from '../../commands/core/view.js';
import { batchLoader, type LoadJob } from '../../commands/imports/shared-load.js';
import { DelimitedGrid, type SharedGrid } from '../files/delimited-grid.js';
import { KeyFiles } from '../files/key-files.js';
import { helpWith } from './helping.js';

helpWith((reader, job: LoadJob) => {
  const cells = DelimitedGrid.of(job.cells as SharedGrid);
  return batchLoader(new View(reader, new Map()), cells, new KeyFiles(workerData.keyFile), job);
});
