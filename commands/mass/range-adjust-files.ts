import type { AdjustedLine } from '../../domain/rules/mass/range-adjustment.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { dec, r2, written } from '../../domain/values/decimal.js';

export type AdjustedRow = AdjustedLine & { readonly employeeId: EmployeeId; readonly name: string };

interface Run {
  readonly campus: string;
  readonly runDate: string;
  readonly unit: string;
  readonly lines: readonly AdjustedRow[];
}

const LABELS = [
  '',
  'EMPL NAME',
  'ID',
  'TITLE',
  'TUC',
  'AREP',
  'DIST DOS',
  'DIST %',
  'RATE CD',
  'OLD RATE',
  'NEW RATE',
  'PERCENT',
  'FAU',
  'SOURCE',
];
const WIDTHS = [3, 26, 9, 5, 3, 4, 8, -7, 7, -9, -9, -7, 30, 8];

/** ZZZ9.9999 for an hourly rate, else ZZ,ZZ9.99. */
const pictured = (rate: DecimalText, rateCode: string): string =>
  rateCode === 'H' ? written(dec(rate), 4) : written(dec(rate), 2).replace(/\d(?=(\d{3})+\.)/g, '$&,');

/** A header, the labels, a record of 149 characters for each line in order of name, and a count. */
export function* electronicFile({ campus, runDate, unit, lines }: Run): Iterable<readonly string[]> {
  const [year = '', month, day] = runDate.split('-');
  yield [`${month}/${day}/${year.slice(2)}`, `${unit} ATB INCREASE TAB DELIMITED FILE`];
  yield LABELS;
  for (const line of lines.toSorted(byText(({ name }) => name))) {
    const { name, employeeId, title, dos, percent, rateCode, oldRate, newRate, increase, fau } = line;
    const rates = [pictured(oldRate, rateCode), pictured(newRate, rateCode)];
    const fields = [
      campus,
      name.slice(0, 26),
      employeeId,
      title,
      unit,
      'C',
      dos,
      written(r2(dec(percent)), 2),
      rateCode,
      ...rates,
      increase,
      fau,
      'ATB',
    ];
    // A negative width sets a figure flush right. The last tab closes the record.
    yield [
      ...fields.map((field, index) =>
        (WIDTHS[index] ?? 0) < 0 ? field.padStart(-(WIDTHS[index] ?? 0)) : field.padEnd(WIDTHS[index] ?? 0),
      ),
      '',
    ];
  }
  yield ['TOTAL DETAIL RECORDS', String(lines.length)];
}
