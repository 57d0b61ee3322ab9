import { rowKey, type TableRow, type Tables } from './tables.js';

/** The system parameters that the ledger reads. Numbers from 900 are ours. */
export const PARAMETERS = {
  limit457bUnder50: '109',
  limit457bFrom50: '110',
  most457b: '111',
  titlesBySubLocation: '263',
  sharpChangePercent: '901',
  lowestCheckNumber: '902',
  workweekBegins: '903',
  retirementLowersDisposable: '920',
} as const;

export const YEARLY_PARAMETERS: readonly string[] = [PARAMETERS.limit457bUnder50, PARAMETERS.limit457bFrom50];

export const parameterRow = (tables: Tables, parameter: string, year?: string): TableRow<'parameters'> | undefined =>
  tables('parameters').get(rowKey('parameters', { parameter, year }));
