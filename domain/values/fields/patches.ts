import type { Fault } from '../refusal.js';
import { type Columns, listed } from './columns.js';
import type { Patch, ReadRow } from './rows.js';

type Stored = Readonly<Record<string, unknown>>;

export function applyPatch<V>(
  stored: Readonly<Record<string, V | undefined>> | undefined,
  patch: Readonly<Record<string, V | null>>,
): Record<string, V> {
  const next: Record<string, V> = {};
  for (const field in stored) {
    const value = patch[field] === undefined ? stored[field] : patch[field];
    if (value !== null && value !== undefined) next[field] = value;
  }
  for (const field in patch) {
    const value = patch[field];
    if (value !== null && value !== undefined) next[field] = value;
  }
  return next;
}

/** The part of a row that differs from what is stored. */
export const changesTo = <V extends string>(
  stored: Stored,
  values: Readonly<Record<string, V | null>>,
  same: (stored: unknown, given: string | null) => boolean = Object.is,
): Readonly<Record<string, V | null>> =>
  Object.fromEntries(Object.entries(values).filter(([field, value]) => !same(stored[field] ?? null, value)));

/** A new row with its defaults filled in. Each required value that it lacks is a fault. */
export function newRow({ row, values }: ReadRow, columns: Columns, what: string, faults: Fault[]): Patch {
  const filled: Record<string, string> = {};
  for (const { name, column, field } of listed(columns)) {
    const value = values[field] ?? column.fallback;
    if (value !== undefined) filled[field] = value;
    else if (column.always)
      faults.push({
        row,
        column: name,
        value: '',
        cause: `${what} is new, and a new one needs this`,
        remedy: `give ${column.expects}, or correct the key if it is not new`,
      });
  }
  return filled;
}
