import { gtnCode } from '../../values/fields/codes.js';
import {
  about,
  coded,
  defaulting,
  dollars,
  type FileColumns,
  key,
  percentage,
  required,
  text,
  year,
} from '../../values/fields/columns.js';
import { INTERFACE_TABLES } from './interface-tables.js';

/** What the tax returns read. They add columns to the employer table. */
export const FILING_TABLES = {
  employer: {
    ...INTERFACE_TABLES.employer,
    kind: about(
      'The kind of employer, in the wage file',
      defaulting(
        coded({
          S: 'state or local government',
          Y: 'state or local, and a 501(c)',
          T: 'another 501(c)',
          F: 'federal government',
          N: 'none of these',
        }),
        'S',
      ),
    ),
    deposit_schedule: about(
      'The schedule of federal deposits at the start of the year',
      defaulting(
        coded({
          semiweekly: 'by the third business day after each Tuesday and Friday',
          monthly: 'by the 15th of the next month',
        }),
        'semiweekly',
      ),
    ),
    ui_percent: about('The percentage for unemployment insurance; blank if the employer reimburses claims', percentage),
    ett_percent: about('The percentage for employment training tax', percentage),
    sdi_gtn: about('The GTN under which disability insurance is withheld, if any is', gtnCode),
  },
  'filing-thresholds': {
    from_year: about('The first tax year of the row, which holds until the next row', key(year)),
    next_day_deposit: about(
      'Dollars of federal tax at which a deposit is due on the next business day',
      required(dollars),
    ),
    ui_wage_base: about(
      "Dollars of each employee's wages a year on which California's UI and ETT are due",
      required(dollars),
    ),
    confidence: about('Where the row comes from, and how far to trust it', text()),
  },
} as const satisfies Record<string, FileColumns>;
