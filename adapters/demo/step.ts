import type { Connection } from '../../commands/core/connection.js';
import type { Caller } from '../../domain/records/access/grants.js';
import { packagePath } from '../files/package-files.js';
import type { Ledger } from '../ledger/ledger.js';

/** The sample campus's office. Nobody here is real. */
export const STAFF = {
  personnel: 'hana.sample',
  benefits: 'ben.example',
  timekeeper: 'tim.specimen',
  payroll: 'pia.placeholder',
  admin: 'ada.madeup',
} as const;

export interface Step {
  /** The local time at which it is recorded. Steps run in this order. */
  readonly at: string;
  readonly actor: string;
  /** The actor uses a token, as over the service. */
  readonly caller?: Caller;
  readonly computes?: true;
  run(ledger: Ledger, connection: Connection): Promise<unknown>;
}

export const sampleFile = (name: string): string => packagePath('data', 'sample-campus', name);
