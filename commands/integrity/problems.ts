import { RefusedError } from '../../domain/values/refusal.js';
import type { Cell } from '../../projections/cells.js';
import { UnreadableEvent } from '../core/records.js';
import { describeFinding, type PayFinding } from './findings.js';
import type { Breach } from './signed-head.js';

export interface Problem {
  readonly in: 'log' | 'projections' | 'storage' | 'checkpoint' | 'pay';
  /** Null where the fault belongs to no one event. */
  readonly position: number | null;
  readonly cause: string;
  readonly remedy: string;
}

const RESTORE = 'restore the ledger from a backup, and find out what wrote to its files';
const REBUILD = 'run rebuild, and find out what wrote to the ledger';

export const inLog = (position: number, cause: string): Problem => ({ in: 'log', position, cause, remedy: RESTORE });

export const inStorage = (cause: string, position: number | null = null): Problem => ({
  in: 'storage',
  position,
  cause,
  remedy: RESTORE,
});

export const lostFrom = (position: number): Problem => ({
  ...inLog(position, 'the projections hold events from here on, which the log has lost'),
  remedy: `${RESTORE}; or go on without them, with rebuild --reason TEXT`,
});

export const ofBreach = (breach: Breach): Problem => ({
  ...breach,
  remedy: breach.in === 'log' ? RESTORE : 'use the checkpoint as it was given, on the ledger that gave it',
});

export function ofCell({ projection, part, subject, position }: Cell, isStored: boolean): Problem {
  const what = [projection, part, 'of', subject].filter(Boolean).join(' ');
  const cause = `the stored ${what} ${isStored ? 'differs from a replay' : 'is missing'}`;
  return { in: 'projections', position, cause, remedy: REBUILD };
}

export const STRAY_CELLS: Problem = {
  in: 'projections',
  position: null,
  cause: 'the stored projections hold rows that no event accounts for',
  remedy: REBUILD,
};

export const ofFinding = (finding: PayFinding): Problem => ({
  in: 'pay',
  position: finding.position,
  cause: describeFinding(finding),
  remedy: `find out what wrote to the ledger, put the pay right, and have an admin run acknowledge ${finding.position} --reason TEXT`,
});

/** Nothing for an error that is this program's own fault. */
export function ofError(error: unknown, position: number | null = null): Problem | undefined {
  if (error instanceof UnreadableEvent) return { ...inLog(error.position, error.why), remedy: error.refusal.remedy };
  return error instanceof RefusedError ? inStorage(error.refusal.cause, position) : undefined;
}

export const describeProblem = ({ in: place, position, cause }: Problem): string =>
  `in the ${place}${position === null ? '' : ` at position ${position}`}: ${cause}`;
