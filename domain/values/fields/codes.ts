import * as E from 'fp-ts/lib/Either.js';
import type { Schedule } from '../calendar/pay-periods.js';
import type { EmployeeId } from '../codecs.js';
import { complain } from '../refusal.js';
import { type Column, code, digits, type Meanings, textual } from './columns.js';

export const employeeId = digits(9) as Column<EmployeeId>;
export const departmentCode: Column = code(6, true);
export const titleCode: Column = digits(4);
export const fundCode: Column = code(5, true);
export const dosCode: Column = code(3);
export const gtnCode: Column = digits(3);
export const unitCode: Column = code(2);
export const actionCode: Column = digits(2);
export const lineNumber: Column = digits(2);

export const SCHEDULE_MEANINGS: Meanings<Schedule> = {
  MO: 'monthly, paid the day after the month ends',
  MA: 'monthly in arrears, paid about 8 days later',
  BW: 'every two weeks',
  SM: 'twice a month: the 1st to the 15th, and the 16th to the end',
};

export const ssn: Column = {
  ...textual('9 digits', (cell) => {
    const number = /^\d{3}[- ]\d{2}[- ]\d{4}$/.test(cell) ? cell.replace(/\D/g, '') : cell;
    return /^\d{7,9}$/.test(number)
      ? E.right(number.padStart(9, '0'))
      : complain('not a Social Security number', 'give its nine digits, with or without hyphens');
  }),
  secret: true,
};

const FAU = /^[A-Z\d]{1,2}-[A-Z\d]{6}-[A-Z\d]{0,4}-[A-Z\d]{5}-[A-Z\d]{0,6}-[A-Z\d]{1,2}$/;
const FUND_PART = 3;

/** A full accounting unit. PPS prints an empty part as a space. */
export const fau: Column = textual('an FAU such as 3-404918--19900--1', (cell) => {
  const unit = cell.replaceAll(' ', '').toUpperCase();
  return FAU.test(unit)
    ? E.right(unit)
    : complain(
        'not a full accounting unit',
        'write location-account-cost center-fund-project-sub, such as 3-404918-CCCC-19900-PPPPPP-1 or 3-404918--19900--1',
      );
});

export const withFund = (unit: string, fund: string): string => unit.split('-').with(FUND_PART, fund).join('-');

export const fundOf = (unit: string): string => unit.split('-')[FUND_PART] ?? '';

export const batchNumber: Column = digits(3);
