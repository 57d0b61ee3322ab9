import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { TABLE_NAMES, type TableName } from '../../domain/records/tables/tables.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { packagePath } from './package-files.js';

/** A campus brings its own departments, titles, funds and pay scales, so those have no file. */
export function shippedTables(): [TableName, Sheet][] {
  // A command reads them while it decides, and other commands should not pay for loading the parser.
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as { parse(text: Buffer): string[][] };
  return TABLE_NAMES.flatMap((table): [TableName, Sheet][] => {
    const file = packagePath('data', 'tables', `${table}.csv`);
    return existsSync(file) ? [[table, { name: `${table}.csv`, cells: parse(readFileSync(file)) }]] : [];
  });
}
