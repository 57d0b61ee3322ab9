import type { DataOf, LedgerEvent } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { resultSubject } from '../../domain/records/log/subjects.js';
import { groupBy } from '../../domain/values/collections.js';
import type { LogReader, LogRecord } from './ports.js';
import { closingOf, entryOf } from './records.js';

/** A closing record is read with every entry of its commit, so it stays small. */
const ROWS_IN_AN_EVENT = 200;

export const inChunks = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, index) => items.slice(index * size, (index + 1) * size));

/** Moves each long list of a result into events of its own, and leaves it empty in the result. */
export function withoutLongLists(result: object): { result: object; listed: LedgerEvent<'ResultListed'>[] } {
  const long = Object.entries(result).filter(([, value]) => Array.isArray(value) && value.length > ROWS_IN_AN_EVENT);
  return {
    result: { ...result, ...Object.fromEntries(long.map(([field]) => [field, []])) },
    listed: long.flatMap(([field, all]) =>
      inChunks(all, ROWS_IN_AN_EVENT).map((rows) => ({ type: 'ResultListed' as const, data: { field, rows } })),
    ),
  };
}

/** Puts back the lists that stand under a subject. */
export function withLongLists<T extends object>(short: T, log: LogReader, subject: Subject): T {
  const whole = { ...short } as Record<string, unknown[]>;
  const listed = log.records(subject, {}).map((record) => entryOf(record).data as DataOf<'ResultListed'>);
  for (const [field, parts] of groupBy(listed, (part) => part.field)) whole[field] = parts.flatMap(({ rows }) => rows);
  return whole as T;
}

export const wholeResult = (log: LogReader, closing: LogRecord): unknown =>
  withLongLists(closingOf(closing).data.result as object, log, resultSubject(closing.commitId));
