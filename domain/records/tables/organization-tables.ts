import * as E from 'fp-ts/lib/Either.js';
import { actionCode, departmentCode, fundCode, titleCode, unitCode } from '../../values/fields/codes.js';
import {
  type Column,
  code,
  count,
  decimal,
  defaulting,
  digits,
  flag,
  key,
  oneOf,
  optionalKey,
  percentage,
  required,
  text,
  textual,
  year,
} from '../../values/fields/columns.js';
import { complain } from '../../values/refusal.js';

export const ANY_SUB_LOCATION = '**';
const SUB_LOCATIONS = ['GN', 'MD', 'OP', 'AG', 'EA'] as const;

const elementNumber: Column = textual('an EDB number such as 0322', (cell, conventions) =>
  digits(4).read(cell.replace(/^EDB ?/i, ''), conventions),
);

const columnName: Column = textual('a column name such as parking_permit', (cell) => {
  const name = cell.toLowerCase().replace(/[ -]+/g, '_');
  return /^[a-z][a-z\d]*(_[a-z\d]+)*$/.test(name) && name.length <= 40
    ? E.right(name)
    : complain('cannot serve as a column name', 'use up to 40 letters, digits and underscores, starting with a letter');
});

/** The tables that describe the campus and the ledger's own vocabulary. */
export const ORGANIZATION_TABLES = {
  departments: {
    department: key(departmentCode),
    name: required(text()),
    sub_location: oneOf(SUB_LOCATIONS),
    location_indicator: code(1),
  },
  titles: {
    title: key(titleCode),
    sub_location: key(defaulting(oneOf([ANY_SUB_LOCATION, ...SUB_LOCATIONS]), ANY_SUB_LOCATION)),
    name: required(text()),
    unit: unitCode,
    cto: code(3, true),
    program: code(1),
    academic: flag,
    faculty: flag,
    smg: flag,
    basis: code(2),
    rate_lookup: code(1),
  },
  funds: { fund: key(fundCode), name: text(), federal: flag },
  'work-study': {
    plan: key(code(1)),
    name: text(),
    fund: required(fundCode),
    percent: required(percentage),
    confidence: text(),
  },
  'action-codes': { action: key(actionCode), name: required(text()) },
  parameters: {
    parameter: key(digits(3)),
    year: optionalKey(year),
    value: required(decimal('a number with up to 4 decimals', { places: 0, mostPlaces: 4 })),
    name: text(),
  },
  'data-elements': {
    element: key(elementNumber),
    name: required(columnName),
    label: text(),
    type: defaulting(oneOf(['text', 'number', 'date', 'flag', 'secret', 'standard']), 'text'),
    length: count('200'),
    values: text(1000),
    confidence: text(),
  },
  messages: { message: key(code(5, true)), severity: required(count('9')), text: required(text()) },
  'code-translations': {
    element: key(code(12, true)),
    value: key(code(12)),
    length: optionalKey(count('200')),
    translation: required(text()),
  },
} as const;
