import * as E from 'fp-ts/lib/Either.js';
import { parsIn } from '../../../domain/forms/layouts/merge-par-files.js';
import { PAR_FILE } from '../../../domain/forms/layouts/par-file.js';
import { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { add, type Decimal, dec, ZERO } from '../../../domain/values/decimal.js';
import { employeeId, gtnCode } from '../../../domain/values/fields/codes.js';
import { about, decimal, type FileColumns, key, textual } from '../../../domain/values/fields/columns.js';
import { readRows } from '../../../domain/values/fields/rows.js';
import { type Sheet, textRowsOf } from '../../../domain/values/fields/sheet.js';
import { complain, type Fault, type Outcome, refuse, refuseRows } from '../../../domain/values/refusal.js';

/** One employee's pay in a month, by item: `gross`, `net` or a GTN. */
export type Amounts = Map<string, Decimal>;

export const addTo = (amounts: Amounts, item: string, amount: DecimalText): unknown =>
  amounts.set(item, add(amounts.get(item) ?? ZERO, dec(amount)));

export interface TheirPay {
  readonly people: ReadonlyMap<EmployeeId, Amounts>;
  /** The items that the file speaks of. Without them it speaks of all. */
  readonly items?: ReadonlySet<string>;
  /** The months or check dates whose pay it holds, and which check dates of that are compared. */
  readonly periods: readonly string[];
  takes(checkDate: string): boolean;
}

function amountsOf(people: Map<EmployeeId, Amounts>, id: EmployeeId): Amounts {
  const amounts = people.get(id) ?? new Map();
  people.set(id, amounts);
  return amounts;
}

const item = textual('gross, net or a GTN', (cell, conventions) => {
  if (/^(gross|net)$/i.test(cell)) return E.right(cell.toLowerCase());
  const gtn = gtnCode.read(cell, conventions);
  return E.isRight(gtn) ? gtn : complain('not an item of pay', 'give gross, net or the number of a GTN');
});

const COLUMNS = {
  employee_id: about('The employee', key(employeeId)),
  item: about('gross, net or a GTN', key(item)),
  amount: about('Dollars', key(decimal('dollars and cents', { places: 2, signed: true }))),
} satisfies FileColumns;

/** Rows of one employee and item are added, as those of two checks in a month must be. */
function fromTable(sheet: Sheet, period: string, year: number): Outcome<TheirPay> {
  const faults: Fault[] = [];
  const rows = readRows(textRowsOf(sheet, COLUMNS, faults), COLUMNS, sheet, year, faults);
  if (faults.length > 0) return refuseRows(sheet.name, faults);
  if (rows.length === 0) return refuse('bad-file', `${sheet.name} has no rows`, 'check that it is the right file');
  const people = new Map<EmployeeId, Amounts>();
  for (const { values } of rows) addTo(amountsOf(people, values.employeeId), values.item, values.amount);
  return E.right({
    people,
    items: new Set(rows.map(({ values }) => values.item)),
    periods: [period],
    takes: () => true,
  });
}

function fromParFile(name: string, records: string, period: string): Outcome<TheirPay> {
  const [people, covered, faults] = [new Map<EmployeeId, Amounts>(), new Set<string>(), [] as Fault[]];
  const isWhole = (): boolean => covered.size > 0 && [...covered].every((own) => own.startsWith(period));
  // A correction keeps its old check date, so only a file of this period alone says in which month one was made.
  const takes = (checkDate: string): boolean => isWhole() || checkDate.startsWith(period);
  const seen = new Set<string>();
  for (const [{ layout, values, row }, ...rest] of parsIn({ name, pieces: [records] })) {
    const { employeeId: id, controlNumber, checkDate, total, net } = values;
    const blame = (cause: string): unknown => faults.push({ row, cause, remedy: 'get the file again' });
    if (layout === PAR_FILE.control) {
      if (seen.size > 0) blame('a control record follows a PAR, as when files are joined and not merged');
      covered.add(values.period || period);
    } else if (!EmployeeId.is(id) || !checkDate) blame('the PAR lacks its employee id or its check date');
    else if (seen.size === seen.add(`${id} ${controlNumber}`).size) blame('the file has this PAR twice');
    else if (takes(checkDate)) {
      const deductions = rest.filter((record) => record.layout === PAR_FILE.deductions).map((record) => record.values);
      for (const { gtn, amount } of [{ gtn: 'gross', amount: total }, { gtn: 'net', amount: net }, ...deductions])
        if (gtn && DecimalText.is(amount)) addTo(amountsOf(people, id), gtn, amount);
        else blame('an amount or a GTN of this PAR is blank');
    }
  }
  if (faults.length > 0) return refuseRows(name, faults);
  const periods = covered.size > 0 ? [...covered] : [period];
  return periods.some((own) => own.startsWith(period) || period.startsWith(own))
    ? E.right({ people, periods, takes })
    : refuse('bad-file', `${name} is for ${periods.join(', ')}, and not ${period}`, 'check --month and the file');
}

/** `period` is a month, or a check date. */
export const theirPayIn = (sheet: Sheet, period: string, year: number): Outcome<TheirPay> =>
  sheet.records === undefined ? fromTable(sheet, period, year) : fromParFile(sheet.name, sheet.records, period);
