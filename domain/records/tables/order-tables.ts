import * as E from 'fp-ts/lib/Either.js';
import { departmentCode } from '../../values/fields/codes.js';
import type { FileColumns } from '../../values/fields/columns.js';
import {
  about,
  coded,
  count,
  date,
  defaulting,
  dollars,
  key,
  percentage,
  required,
  text,
  textual,
  year,
} from '../../values/fields/columns.js';

export const ORDER_MEANINGS = {
  support: 'an order for child or spousal support',
  creditor: "a creditor's earnings withholding order",
  'state-tax': 'a withholding order for California taxes',
  'irs-levy': 'an IRS levy on wages',
  'student-loan': 'an administrative order for a federal student loan',
} as const;
export type OrderType = keyof typeof ORDER_MEANINGS;
export const isOrderType = (routine: string): routine is OrderType => routine in ORDER_MEANINGS;

export const confidence = about('Where the row comes from, and how far to trust it', text());

const place = textual('federal, state or a department', (cell, conventions) =>
  /^(federal|state)$/i.test(cell) ? E.right(cell.toLowerCase()) : departmentCode.read(cell, conventions),
);

/** The tables that limit what an order may take. */
export const ORDER_TABLES = {
  'order-limits': {
    limit: about(
      'Whose limit it is',
      key(
        coded({
          support: 'all support orders together',
          creditor: "California's limit for a creditor",
          ordinary: 'the federal limit on creditors, state tax and student loans together',
          'student-loan': 'a student loan alone',
        }),
      ),
    ),
    effective: about('The first check date that it serves', key(date)),
    percent: about('The most that may be taken, as a percentage of disposable earnings', required(percentage)),
    kept_hours: about('Hours a week at the minimum wage that the employee keeps', defaulting(count('99'), '0')),
    excess_percent: about('The percentage of the rest that may be taken', defaulting(percentage, '100')),
    confidence,
  },
  'minimum-wages': {
    place: about('federal, state, or the home department whose work site has a local minimum', key(place)),
    effective: about('The first check date that it serves', key(date)),
    wage: about('Dollars an hour', required(dollars)),
    confidence,
  },
  'levy-exemptions': {
    year: about('The year of Publication 1494', key(year)),
    single: about('Dollars a year exempt for the single, and the married who file separately', required(dollars)),
    joint: about('The same for those who file jointly', required(dollars)),
    head: about('The same for a head of household', required(dollars)),
    each_dependent: about('Further dollars a year for each dependent', required(dollars)),
    extra_unmarried: about(
      'For each box ticked for age or blindness, when single or a head of household',
      required(dollars),
    ),
    extra_married: about('The same for any other status', required(dollars)),
    confidence,
  },
} as const satisfies Record<string, FileColumns>;
