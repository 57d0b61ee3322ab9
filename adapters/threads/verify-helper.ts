// The second thread of a large verification.
import { workerData } from 'node:worker_threads';
import { TaskRunner, type VerifyJob } from '../../commands/integrity/verify-tasks.js';
import { DISCARDED } from '../files/drafts.js';
import { KeyFiles } from '../files/key-files.js';
import { CRYPTOGRAPHY } from '../files/vault.js';
import { helpWith } from './helping.js';

const ports = { ...CRYPTOGRAPHY, keyring: new KeyFiles(workerData.keyFile), draft: DISCARDED };

helpWith((reader, job: VerifyJob) => new TaskRunner(reader, job, ports).run);
