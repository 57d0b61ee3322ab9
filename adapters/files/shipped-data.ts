import { existsSync } from 'node:fs';
import { TABLE_NAMES, type TableName } from '../../domain/records/tables/tables.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { orThrow } from '../../domain/values/refusal.js';
import { packagePath } from './package-files.js';
import { readSheet } from './sources.js';

/** A campus brings its own departments, titles, funds and pay scales, so those have no file. */
export function shippedTables(): Promise<[TableName, Sheet][]> {
  const files = TABLE_NAMES.map((table) => ({ table, file: packagePath('data', 'tables', `${table}.csv`) }));
  return Promise.all(
    files
      .filter(({ file }) => existsSync(file))
      .map(async ({ table, file }): Promise<[TableName, Sheet]> => [table, orThrow(await readSheet(file))]),
  );
}
