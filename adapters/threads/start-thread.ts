import { Worker, type WorkerOptions } from 'node:worker_threads';
import { packagePath } from '../files/package-files.js';

/** Each is an entry of the bundle. */
export type Script =
  | 'threads/load-helper'
  | 'threads/pay-helper'
  | 'threads/reading-helper'
  | 'threads/replay-helper'
  | 'threads/verify-helper'
  | 'service/job-worker'
  | 'nats/publisher-worker';

/** The flags of the program that uses the library, such as `--input-type`, are not passed on. */
export const startThread = (script: Script, options: WorkerOptions): Worker =>
  new Worker(packagePath('dist', 'adapters', `${script}.js`), { ...options, execArgv: [] });
