import * as E from 'fp-ts/lib/Either.js';
import { gtnCode } from '../../values/fields/codes.js';
import {
  about,
  type Column,
  code,
  coded,
  date,
  defaulting,
  digits,
  type FileColumns,
  key,
  required,
  text,
  textual,
} from '../../values/fields/columns.js';
import { accountNumber, accountType, routingNumber } from '../../values/fields/routing.js';
import { complain } from '../../values/refusal.js';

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

const withoutHyphens = (column: Column): Column =>
  textual(column.expects, (cell, conventions) => column.read(cell.replaceAll('-', ''), conventions));

const ein = withoutHyphens(digits(9));
const stateAccount = withoutHyphens(code(20));

const state: Column = textual('two letters', (cell) =>
  /^[a-z]{2}$/i.test(cell)
    ? E.right(cell.toUpperCase())
    : complain('not a postal abbreviation', 'give two letters, such as CA'),
);

/** A spreadsheet drops up to two leading zeros. */
const zip: Column = textual('5 digits, or 5 and 4', (cell) => {
  const [, first, last] = /^(\d{3,5})(?:[- ]?(\d{4}))?$/.exec(cell) ?? [];
  return first
    ? E.right(`${first.padStart(5, '0')}${last ? `-${last}` : ''}`)
    : complain('not a ZIP code', 'give it as 94607 or 94607-5200');
});

/** The tables that the bank files, the statements and the expense reports read. */
export const INTERFACE_TABLES = {
  // It has no key, and so one row.
  originator: {
    company_name: about("The employer's name, as the bank file gives it", required(text())),
    company_id: about(
      'The id by which the bank knows the employer; an EIN of nine digits gets a 1 before it',
      required(companyId),
    ),
    bank_name: about("The name of the employer's bank", required(text())),
    routing: about("The routing number of the employer's bank", required(routingNumber)),
  },
  // One row, likewise.
  employer: {
    name: about("The employer's legal name", required(text())),
    ein: about('Its federal employer identification number', required(ein)),
    address: about('Its street address', required(text())),
    city: about('Its city', required(text())),
    state: about('Its state', required(state)),
    zip: about('Its ZIP code', required(zip)),
    state_account: about('Its payroll tax account number with the state', stateAccount),
    user_id: about('The id under which it files wages with the Social Security Administration', code(8)),
    contact: about('Who answers questions about pay and filings', text()),
    phone: about("The contact's telephone number", text(30)),
    email: about("The contact's email address", text()),
  },
  banks: {
    routing: about("The bank's routing number", key(routingNumber)),
    bank_key: about("PPS's short key for the bank", required(code(5, true))),
    name: about("The bank's name", text()),
  },
  ngo: {
    link: about("The vendor's number", key(digits(2))),
    name: about("The vendor's name", required(text())),
    gtns: about('The GTNs whose amounts go to this vendor', required(gtnList)),
    routing: about("The routing number of the vendor's bank", required(routingNumber)),
    account: about("The vendor's account; stored unencrypted", required(accountNumber)),
    account_type: about('The kind of account', defaulting(accountType, 'checking')),
    routine: about(
      "PPS's number for the way of sending",
      defaulting(coded({ '05': 'a bank entry and an addenda for each employee' }, { '5': '05' }), '05'),
    ),
    sort_group: about("Orders the vendors' batches in the bank file", code(1)),
    plan: about("The vendor's plan number, written in each addenda", required(code(5, true))),
    source: about("The vendor's code for the source of the money, written in each addenda", required(code(1))),
    first_period_end: about('The first period end whose amounts are sent', date),
    last_period_end: about('The last period end whose amounts are sent', date),
    confidence: about('Where the row comes from, and how far to trust it', text()),
  },
  accounts: {
    account: about('The account part of an FAU', key(code(6, true))),
    name: about("The account's name on PPP5302", text()),
    mail_code: about('Where its pages of PPP5302 are sent', code(12)),
  },
} as const satisfies Record<string, FileColumns>;
