import * as E from 'fp-ts/lib/Either.js';
import { complain } from '../refusal.js';
import { type Column, coded, digits, textual } from './columns.js';

const WEIGHTS = [3, 7, 1];

const checks = (routing: string): boolean =>
  /[1-9]/.test(routing) &&
  [...routing].reduce((total, digit, at) => total + Number(digit) * (WEIGHTS[at % 3] ?? 0), 0) % 10 === 0;

export const routingNumber: Column = textual('a routing number of 9 digits', (cell, conventions) =>
  E.flatMap(digits(9).read(cell.replace(/[ -]/g, ''), conventions), (routing) =>
    checks(routing) ? E.right(routing) : complain('the check digit is wrong', 'copy the number again from a check'),
  ),
);

/** Its length is the bank's own, so leading zeros that a spreadsheet dropped cannot be put back. */
export const accountNumber: Column = textual('up to 17 digits, letters or hyphens', (cell) => {
  if (/^\d([.,]\d+)?E\+?\d{1,2}$/i.test(cell))
    return complain('a spreadsheet has rounded this number', 'format the column as text and enter it again');
  const account = cell.replaceAll(' ', '').toUpperCase();
  if (/^[*#\u2022].*\d$/.test(account))
    return complain('the number is masked', 'give all of it, from a check or the bank');
  return /^(?=.*\d)[A-Z\d-]{1,17}$/.test(account)
    ? E.right(account)
    : complain('not an account number', `give ${accountNumber.expects}`);
});

export const accountType: Column<'checking' | 'savings'> = coded(
  { checking: 'a checking account', savings: 'a savings account' },
  { c: 'checking', s: 'savings' },
);
