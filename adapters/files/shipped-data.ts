import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Sheet } from '../../domain/fields/sheet.js';
import { orThrow } from '../../domain/refusal.js';
import { TABLE_NAMES, type TableName } from '../../domain/tables/tables.js';
import { readSheet } from './sources.js';

/** This file runs from the source tree under test and from dist/ otherwise. */
function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

export const packagePath = (...parts: string[]): string => join(packageRoot(), ...parts);

/** A campus brings its own departments, titles, funds and pay scales, so those have no file. */
export function shippedTables(): Promise<[TableName, Sheet][]> {
  const files = TABLE_NAMES.map((table) => ({ table, file: packagePath('data', 'tables', `${table}.csv`) }));
  return Promise.all(
    files
      .filter(({ file }) => existsSync(file))
      .map(async ({ table, file }): Promise<[TableName, Sheet]> => [table, orThrow(await readSheet(file))]),
  );
}

export const packageVersion = (): string => JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;
