import type { IsoDate } from '../../values/calendar/dates.js';
import type { Cycle } from '../../values/calendar/pay-periods.js';
import type { TableName } from '../tables/tables.js';

/** The ledger's settings, and the record that closes each commit. */
export const LEDGER_SUBJECT = 'ledger';

export const ACCESS_SUBJECTS = { tokens: 'access:tokens', subsystems: 'access:subsystems', secrets: 'access:secrets' };

const EMPLOYEE = 'employee:';

export const employeeSubject = (employeeId: string): string => `${EMPLOYEE}${employeeId}`;
export const tableSubject = (table: TableName): string => `table:${table}`;
export const computeSubject = (cycle: Cycle, periodEnd: IsoDate): string => `run:${cycle}:${periodEnd}`;
export const timeFileSubject = (digest: string): string => `run:time:${digest}`;

export const processSubject = (...terms: readonly string[]): string => `run:${terms.join(':')}`;
export const resultSubject = (commitId: string): string => `result:${commitId}`;

/** A file made with an as-of or a known-at looks back, and later issues do not build on it. */
export const fileSubject = (name: string, looksBack = false): string => `file:${name}${looksBack ? ':past' : ''}`;

export const isTableSubject = (subject: string): boolean => subject.startsWith('table:');

export const employeeIdIn = (subject: string): string | undefined =>
  subject.startsWith(EMPLOYEE) ? subject.slice(EMPLOYEE.length) : undefined;
