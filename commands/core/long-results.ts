import type { DataOf, LedgerEvent } from '../../domain/records/log/events.js';
import { resultSubject } from '../../domain/records/log/subjects.js';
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

export function wholeResult(log: LogReader, closing: LogRecord): unknown {
  const result = closingOf(closing).data.result as Record<string, unknown[]>;
  for (const record of log.records(resultSubject(closing.commitId), {})) {
    const { field, rows } = entryOf(record).data as DataOf<'ResultListed'>;
    result[field]?.push(...rows);
  }
  return result;
}
