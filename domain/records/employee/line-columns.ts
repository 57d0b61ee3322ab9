import * as E from 'fp-ts/lib/Either.js';
import { departmentCode, dosCode, fau, gtnCode, lineNumber, titleCode, unitCode } from '../../values/fields/codes.js';
import {
  type Column,
  code,
  date,
  decimal,
  defaulting,
  dollars,
  flag,
  key,
  oneOf,
  optionalKey,
  payRate,
  required,
  text,
  textual,
  timeFraction,
  year,
} from '../../values/fields/columns.js';
import { complain } from '../../values/refusal.js';
import { GROSS_NAMES } from '../pay/balances.js';
import { LEAVE_BALANCES } from '../tables/pay-tables.js';

export const rateCode = oneOf(['A', 'H', 'B']);

export const APPOINTMENT_COLUMNS = {
  appointment: key(lineNumber),
  title: required(titleCode),
  begin: required(date),
  end: date,
  rate_code: required(rateCode),
  time_code: required(oneOf(['R', 'Z'])),
  leave_code: defaulting(code(1), 'N'),
  type: code(1),
  program: code(1),
  unit: unitCode,
  representation: code(1),
  basis: code(2, true),
  without_salary: flag,
  department: departmentCode,
} as const;

export const DISTRIBUTION_COLUMNS = {
  distribution: key(lineNumber),
  appointment: required(lineNumber),
  dos: required(dosCode),
  fau: required(fau),
  rate: required(payRate),
  percent: defaulting(timeFraction, '1.0000'),
  begin: required(date),
  end: date,
  work_study: text(10),
} as const;

export const DEDUCTION_COLUMNS = {
  gtn: key(gtnCode),
  amount: decimal('dollars a month, or 5 for 5% on a percent GTN', { places: 2, mostPlaces: 4, percentSign: 'kept' }),
  balance: dollars,
  limit: dollars,
} as const;

const NAMED_BALANCES = [...LEAVE_BALANCES, ...GROSS_NAMES, 'supplemental', 'plan_year'];

const balanceName: Column = textual(`${NAMED_BALANCES.join(', ')} or a GTN number`, (cell, conventions) => {
  const read = (/^\d/.test(cell) ? gtnCode : oneOf(NAMED_BALANCES)).read(cell, conventions);
  return E.isRight(read) ? read : complain('no such balance', `use ${balanceName.expects}`);
});

export const OPENING_BALANCE_COLUMNS = {
  balance: key(balanceName),
  year: optionalKey(year),
  amount: required(decimal('hours, or dollars and cents', { places: 2, mostPlaces: 6, signed: true })),
} as const;

/** On a row of appointments, distributions or a control table: Y removes what the key names. */
export const DELETE_COLUMN = { delete: flag } as const;
