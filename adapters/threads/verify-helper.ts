// The second thread of a large verification. It only reads.
import { workerData } from 'node:worker_threads';
import { TaskRunner, type VerifyJob } from '../../commands/integrity/verify-tasks.js';
import { DISCARDED } from '../files/drafts.js';
import { KeyFiles } from '../files/key-files.js';
import { CRYPTOGRAPHY } from '../files/vault.js';
import { help } from './help.js';

const job: VerifyJob = workerData.job;
const ports = { ...CRYPTOGRAPHY, keyring: new KeyFiles(workerData.keyFile), draft: DISCARDED };

help(workerData, job.position, (reader) => new TaskRunner(reader, job, ports).run);
