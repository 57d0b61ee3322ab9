import * as E from 'fp-ts/lib/Either.js';
import { gtnCode } from '../../values/fields/codes.js';
import {
  type Column,
  code,
  date,
  defaulting,
  digits,
  key,
  oneOf,
  required,
  text,
  textual,
} from '../../values/fields/columns.js';
import { accountNumber, accountType, routingNumber } from '../../values/fields/routing.js';

const gtnList: Column = textual('GTN numbers, separated by spaces', (cell, conventions) =>
  E.map((gtns: readonly string[]) => gtns.join(' '))(
    E.traverseArray((gtn: string) => gtnCode.read(gtn, conventions))(cell.split(/[ ,|]+/)),
  ),
);

/** Nine digits get the 1 that marks an employer identification number; fewer have lost leading zeros. */
const companyId: Column = textual('up to 10 letters or digits', (cell, conventions) =>
  E.map((id: string) => (/^\d{9}$/.test(id) ? `1${id}` : /^\d+$/.test(id) ? id.padStart(10, '0') : id))(
    code(10).read(cell.replaceAll('-', ''), conventions),
  ),
);

/** The tables that the bank files and the expense reports read. */
export const INTERFACE_TABLES = {
  // It has no key, and so one row.
  originator: {
    company_name: required(text()),
    company_id: required(companyId),
    bank_name: required(text()),
    routing: required(routingNumber),
  },
  banks: { routing: key(routingNumber), bank_key: required(code(5, true)), name: text() },
  ngo: {
    link: key(digits(2)),
    name: required(text()),
    gtns: required(gtnList),
    routing: required(routingNumber),
    account: required(accountNumber),
    account_type: defaulting(accountType, 'checking'),
    routine: defaulting(oneOf(['05'], { '5': '05' }), '05'),
    sort_group: code(1),
    plan: required(code(5, true)),
    source: required(code(1)),
    first_period_end: date,
    last_period_end: date,
    confidence: text(),
  },
  accounts: { account: key(code(6, true)), name: text(), mail_code: code(12) },
} as const;
