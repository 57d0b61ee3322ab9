import * as E from 'fp-ts/lib/Either.js';
import { type AnyRow, rowsOf, TABLE_NAMES, TABLES, type TableName } from '../../domain/records/tables/tables.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { compareText } from '../../domain/values/collections.js';
import { dec } from '../../domain/values/decimal.js';
import { type Columns, fieldOf } from '../../domain/values/fields/columns.js';
import { query } from '../core/declarations.js';
import { choice, positional } from '../core/parameters.js';
import { blanksOf } from '../core/readers/everyone.js';

export type TableRowShown = Readonly<Record<string, string | null>>;

/** By key, numbers as numbers; a band without an upper bound comes last. GTNs go in the order they are taken. */
function inReadingOrder(name: TableName): (a: AnyRow, b: AnyRow) => number {
  const columns: Columns = TABLES[name];
  const sorting = Object.entries(columns).filter(([column, { key }]) => (name === 'gtn' ? column === 'priority' : key));
  return (a, b) => {
    for (const [column, { holds }] of sorting) {
      const [x, y] = [a[fieldOf(column)], b[fieldOf(column)]];
      const order =
        holds === 'number' ? dec((x ?? '1e30') as DecimalText).cmp(y ?? '1e30') : compareText(x ?? '', y ?? '');
      if (order !== 0) return order;
    }
    return 0;
  };
}

export const showTable = query({
  name: 'show table',
  summary: 'A control table',
  example: 'show table gtn --as-of 2025-06-30',
  role: 'auditor',
  subsystem: 'SA',
  parameters: { name: positional(choice('NAME', 'the table', TABLE_NAMES)) },
  ask({ name }, { view }) {
    const blanks = blanksOf(TABLES[name]);
    const rows = rowsOf(view.tables, name) as AnyRow[];
    return E.right(rows.sort(inReadingOrder(name)).map((row): TableRowShown => ({ ...blanks, ...row })));
  },
});
