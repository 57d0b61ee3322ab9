import { setFlagsFromString } from 'node:v8';
import type { Share } from '../../commands/core/ports.js';
import { sharing } from './share.js';

/** About 50,000 employees. */
const BATCHES_OF_A_LONG_LOAD = 400;
/** Batches that wait longer outlive the young heap, and then fill the old one. */
const LEAD = 8;

/**
 * A full collection in the middle of a load can make V8 take a row's objects for long-lived, and put all later ones
 * straight into the old heap, which then costs hundreds of megabytes. That guess is switched off while a long load runs.
 */
export function shareLoadOf(database: string, keyFile: string): Share {
  const share = sharing('threads/load-helper', database, { keyFile, lead: LEAD });
  return function* (job, batches, work) {
    const isLong = batches >= BATCHES_OF_A_LONG_LOAD;
    if (isLong) setFlagsFromString('--no-allocation-site-pretenuring');
    try {
      yield* share(job, batches, work);
    } finally {
      if (isLong) setFlagsFromString('--allocation-site-pretenuring');
    }
  };
}
