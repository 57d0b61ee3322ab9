import * as t from 'io-ts';
import { nullableText } from '../../values/codecs.js';
import { memoized } from '../../values/collections.js';
import type { RowOf } from '../../values/fields/columns.js';
import { keyFieldsOf, keyOf } from '../../values/fields/rows.js';
import { ACCESS_TABLES } from './access-tables.js';
import { FILING_TABLES } from './filing-tables.js';
import { INTERFACE_TABLES } from './interface-tables.js';
import { ORDER_TABLES } from './order-tables.js';
import { ORGANIZATION_TABLES } from './organization-tables.js';
import { PAY_TABLES } from './pay-tables.js';

export const TABLES = {
  ...ORGANIZATION_TABLES,
  ...PAY_TABLES,
  ...ORDER_TABLES,
  ...INTERFACE_TABLES,
  ...FILING_TABLES,
  ...ACCESS_TABLES,
} as const;

export type TableName = keyof typeof TABLES;
export const TABLE_NAMES = Object.keys(TABLES) as TableName[];
export const isTableName = (name: string): name is TableName => Object.hasOwn(TABLES, name);

export type TableRow<N extends TableName> = RowOf<(typeof TABLES)[N]>;
export type AnyRow = Readonly<Record<string, string>>;

/** Every control table at one moment, each by row key. */
export type Tables = <N extends TableName>(name: N) => ReadonlyMap<string, TableRow<N>>;

export const rowsOf = <N extends TableName>(tables: Tables, name: N): TableRow<N>[] => [...tables(name).values()];

const keyFields = memoized((name: TableName) => keyFieldsOf(TABLES[name]));

export function rowKey<N extends TableName>(name: N, row: Partial<TableRow<N>>): string {
  const key = keyOf(row as AnyRow, keyFields(name));
  // A step for every sub-location keeps the key that it had before steps could have one.
  return name === 'pay-scales' ? key.replace(/\|$/, '') : key;
}

export const TABLE_EVENTS = {
  /** A new row in whole, or the fields of an old one that changed. */
  TableRowSet: t.type({ key: t.string, fields: t.record(t.string, nullableText) }),
  TableRowDeleted: t.type({ key: t.string }),
};
