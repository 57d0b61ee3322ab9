import type { AnyRow } from '../domain/records/tables/tables.js';
import { applyPatch } from '../domain/values/fields/patches.js';
import type { Projection } from './projection.js';

/** Each row of a table is a part. A deleted row is null. */
export const controlTables: Projection<AnyRow | null, 'TableRowSet' | 'TableRowDeleted'> = {
  name: 'tables',
  version: 1,
  types: ['TableRowSet', 'TableRowDeleted'],
  initial: null,
  partsOf: ({ data }) => [data.key],
  fold: (row, entry) => (entry.type === 'TableRowSet' ? applyPatch(row ?? undefined, entry.data.fields) : null),
};
