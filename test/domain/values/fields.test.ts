import { expect, test } from 'vitest';
import { departmentCode, employeeId, fau, ssn } from '../../../domain/values/fields/codes.js';
import {
  date,
  decimal,
  dollars,
  flag,
  key,
  pastDate,
  text,
  timeFraction,
} from '../../../domain/values/fields/columns.js';
import { readRows } from '../../../domain/values/fields/rows.js';
import { textRowsOf } from '../../../domain/values/fields/sheet.js';

/** Reads one column of cells, and gives each value or the cause of its fault. */
function read(column, cells, semicolons = false) {
  const columns = { id: key(text()), value: column };
  const sheet = {
    name: 'test',
    semicolons,
    cells: [['id', 'value'], ...cells.map((cell, row) => [String(row), cell])],
  };
  const faults = [];
  const rows = readRows(textRowsOf(sheet, columns, faults), columns, sheet, 2026, faults);
  return rows.map(({ row, values }) => faults.find((fault) => fault.row === row)?.cause ?? values.value);
}

const signed = decimal('an amount', { places: 2, mostPlaces: 4, signed: true });
const fault = (pattern) => expect.stringMatching(pattern);

test.each([
  [
    signed,
    ['$1,234.50', '(50.00)', '50.00-', '-$5', '+7', '.5', '1 234.5', '1,234'],
    ['1234.50', '-50.00', '-50.00', '-5.00', '7.00', '0.50', '1234.50', '1234.00'],
  ],
  [signed, ['1.234,50', '1.234', '0,125'], ['1234.50', '1234.00', '0.125']],
  [signed, ['1.234', '19.7017'], ['1.234', '19.7017']],
  [signed, ['12.50', '1,23', '1,234'], ['12.50', fault(/decimal point and others/), fault(/decimal point and others/)]],
  [signed, ['1,23,456.00', '1e3', 'NaN', '--5', '5%'], [...Array(4).fill('not a number'), fault(/percentage/)]],
  [signed, ['$ -', '$-', '-', '7:30'], ['0.00', '0.00', 'not a number', 'not a number']],
  [date, ['41526'], [fault(/2013-09-09, and as a MMDDYY without its zero it is 2026-04-15/)]],
  [date, ['41526', '46023'], ['2013-09-09', '2026-01-01']],
  [dollars, ['-1', '1.0055'], ['cannot be negative', 'has more than 2 decimals']],
  [timeFraction, ['50%', '0.3333', '1', '50'], ['0.5000', '0.3333', '1.0000', 'more than 1']],
  [
    date,
    ['3/24/2015', '03/04/15', '24-Mar-15', 'March 24, 2015', '42087', '20150324', '2015-03-24 00:00:00'],
    ['2015-03-24', '2015-03-04', ...Array(5).fill('2015-03-24')],
  ],
  [date, ['24/03/2015', '03/04/2015'], ['2015-03-24', '2015-04-03']],
  [date, ['03.04.2015'], ['2015-04-03']],
  [date, ['24/03/2015', '03/24/2015'], Array(2).fill(fault(/day first and others/))],
  [date, ['2025-02-29', '2025-13-01', 'soon'], Array(3).fill('not a date that exists')],
  [date, ['6/30/40'], ['2040-06-30']],
  [pastDate, ['6/30/40'], ['1940-06-30']],
  [
    employeeId,
    ['50001', '50001.0', '1.23E+08', '1234567890'],
    ['000050001', '000050001', fault(/spreadsheet has rounded/), fault(/up to 9 digits/)],
  ],
  [departmentCode, ['4918', '804918.0', 'med1', '804,918'], ['004918', '804918', 'MED1', fault(/not a code/)]],
  [ssn, ['000-10-0001', '1234567', '12-34'], ['000100001', '001234567', fault(/not a Social/)]],
  [
    fau,
    ['3-404918- -19900- -1', '3-404918-cccc-19900-pppppp-1', '404918'],
    ['3-404918--19900--1', '3-404918-CCCC-19900-PPPPPP-1', fault(/accounting unit/)],
  ],
  [flag, [' y ', 'No', 'TRUE', 'maybe', '*'], ['Y', 'N', 'Y', fault(/not a value/), null]],
  [
    text(),
    ['=1+1', "O'SAMPLE; DROP TABLE", 'a\u001b[2Jb'],
    ['=1+1', "O'SAMPLE; DROP TABLE", fault(/control character/)],
  ],
])('%#: cells are read as people write them', (column, cells, expected) => {
  expect(read(column, cells)).toEqual(expected);
});

test('in a file with semicolons, 1.234 is not guessed at', () => {
  expect(read(signed, ['1.234'], true)).toEqual([fault(/does not show/)]);
  expect(read(signed, ['1.234', '0,5'], true)).toEqual(['1234.00', '0.50']);
});
