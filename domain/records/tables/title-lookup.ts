import { ANY_SUB_LOCATION } from './organization-tables.js';
import { PARAMETERS, parameterRow } from './parameters.js';
import { rowKey, type TableRow, type Tables } from './tables.js';

const GENERAL_CAMPUS = 'GN';

export const subLocationOf = (
  tables: Tables,
  department: string,
): NonNullable<TableRow<'departments'>['subLocation']> =>
  tables('departments').get(department)?.subLocation ?? GENERAL_CAMPUS;

/** The sub-locations under which a department's titles are looked for, in order. */
export function subLocationsToTry(tables: Tables, department: string): TableRow<'titles'>['subLocation'][] {
  if (parameterRow(tables, PARAMETERS.titlesBySubLocation)?.value !== '1') return [ANY_SUB_LOCATION];
  return [...new Set([subLocationOf(tables, department), GENERAL_CAMPUS, ANY_SUB_LOCATION] as const)];
}

export function findTitle(tables: Tables, title: string, department: string): TableRow<'titles'> | undefined {
  for (const subLocation of subLocationsToTry(tables, department)) {
    const row = tables('titles').get(rowKey('titles', { title, subLocation }));
    if (row) return row;
  }
  return undefined;
}

/** The office that a department's people count under, if it is not their campus. */
export const systemwideOffice = (department: TableRow<'departments'> | undefined): 'DANR' | 'UCOP' | undefined =>
  department?.locationIndicator === 'A' ? 'DANR' : department?.locationIndicator === 'P' ? 'UCOP' : undefined;
