import { afterAll } from '../../records/employee/apply.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { Employee } from '../../records/employee/record.js';
import { reductionsFollowing } from '../careers/salary-reductions.js';
import type { UnitsAt } from '../careers/units.js';
import { unitsSettled } from '../careers/units.js';
import { lapsedOnReturn } from './rehire.js';

/** What else has to change once some changes have been made to one record. */
export function consequencesOf(before: Employee | undefined, after: Employee, at: UnitsAt): EdbEvent[] {
  const units = unitsSettled(before, after, at);
  const lapsed = before ? lapsedOnReturn(before, after, at.warn) : [];
  return [...units, ...reductionsFollowing(before, afterAll(after, units), at.tables, at.warn), ...lapsed];
}
