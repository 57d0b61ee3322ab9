import type { IsoDate } from '../../values/calendar/dates.js';
import type { Cycle } from '../../values/calendar/pay-periods.js';
import type { EmployeeId } from '../../values/codecs.js';
import { invariant } from '../../values/refusal.js';
import type { TableName } from '../tables/tables.js';

/** Whose entry it is: an employee, a control table or a run. */
export type Subject = string & { readonly subject: true };

const subject = (text: string): Subject => text as Subject;

/** The ledger's settings, and the record that closes each commit. */
export const LEDGER_SUBJECT = subject('ledger');

export const UNDO_SUBJECT = subject('run:undo');
/** What was found altered, and what an admin has acknowledged. */
export const INTEGRITY_SUBJECT = subject('run:integrity');
export const ACCESS_SUBJECTS = {
  tokens: subject('access:tokens'),
  subsystems: subject('access:subsystems'),
  secrets: subject('access:secrets'),
  proposals: subject('access:proposals'),
  keys: subject('access:keys'),
};

const EMPLOYEE = 'employee:';

export const employeeSubject = (employeeId: EmployeeId): Subject => subject(`${EMPLOYEE}${employeeId}`);
export const tableSubject = (table: TableName): Subject => subject(`table:${table}`);
export const computeSubject = (cycle: Cycle, periodEnd: IsoDate): Subject => subject(`run:${cycle}:${periodEnd}`);
export const timeFileSubject = (digest: string): Subject => subject(`run:time:${digest}`);
export const processSubject = (...terms: readonly string[]): Subject => subject(`run:${terms.join(':')}`);
export const resultSubject = (commitId: string): Subject => subject(`result:${commitId}`);

/** A file made with an as-of or a known-at looks back, and later issues do not build on it. */
export const fileSubject = (name: string, looksBack = false): Subject =>
  subject(`file:${name}${looksBack ? ':past' : ''}`);

export const isTableSubject = (of: Subject): boolean => of.startsWith('table:');

export const employeeIdIn = (of: Subject): EmployeeId | undefined =>
  of.startsWith(EMPLOYEE) ? (of.slice(EMPLOYEE.length) as EmployeeId) : undefined;

/** For an event that only an employee can have. */
export function employeeIdOf(of: Subject): EmployeeId {
  const employeeId = employeeIdIn(of);
  invariant(employeeId, 'the event belongs to an employee');
  return employeeId;
}
