import type { FileColumns, RowOf } from '../../values/fields/columns.js';
import {
  about,
  coded,
  count,
  date,
  dollars,
  key,
  percentage,
  required,
  text,
  year,
} from '../../values/fields/columns.js';
import { ORDER_MEANINGS } from '../tables/order-tables.js';

export const ORDER_COLUMNS = {
  order: about('The case number', key(text(40))),
  type: about('The kind of order', required(coded(ORDER_MEANINGS))),
  begin: about(
    'The first day that it applies to: a pay period that ends on or after it is withheld from',
    required(date),
  ),
  end: about('The last day; blank for no end', date),
  amount: about(
    'Dollars a month. Support needs it or arrears; for any other order, blank takes all that the law allows',
    dollars,
  ),
  arrears: about('On support: further dollars a month, toward what is overdue', dollars),
  balance: about(
    'Dollars left to collect, after which the order stops; on support with arrears, only those stop',
    dollars,
  ),
  payee: about('Who is sent the money', text(60)),
  limit_percent: about('On support: the percentage of disposable earnings that a court allows, up to 65', percentage),
  filing_status: about(
    "On a levy: the status on the employee's statement; blank means separate, as when none came back",
    coded({
      single: 'single',
      separate: 'married, filing separately',
      joint: 'married, filing jointly',
      head: 'head of household',
    }),
  ),
  dependents: about('On a levy: the dependents on the statement', count('99')),
  extra_boxes: about('On a levy: the boxes ticked for age 65 or blindness', count('4')),
  statement_year: about(
    'On a levy: the year of the latest statement, whose table applies; blank for the year of begin',
    year,
  ),
} as const satisfies FileColumns;

export type Order = RowOf<typeof ORDER_COLUMNS>;
