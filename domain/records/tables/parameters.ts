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

/** The thresholds of the checks, each with what holds while the table has no row for it. */
export const CHECK_PARAMETERS = {
  mostDailyHours: { parameter: '930', fallback: '12' },
  mostHourly: { parameter: '931', fallback: '500' },
  mostAnnual: { parameter: '932', fallback: '2000000' },
  leastAnnual: { parameter: '933', fallback: '10000' },
  rateFactor: { parameter: '934', fallback: '5' },
  retroFactor: { parameter: '935', fallback: '3' },
  daysAfterLeaving: { parameter: '936', fallback: '90' },
  daysBehind: { parameter: '937', fallback: '90' },
  daysPaidEarly: { parameter: '938', fallback: '45' },
  daysPaidLate: { parameter: '939', fallback: '90' },
  mostIncrease: { parameter: '940', fallback: '20' },
} as const;

export const YEARLY_PARAMETERS: readonly string[] = [PARAMETERS.limit457bUnder50, PARAMETERS.limit457bFrom50];

export const parameterRow = (tables: Tables, parameter: string, year?: string): TableRow<'parameters'> | undefined =>
  tables('parameters').get(rowKey('parameters', { parameter, year }));
