import * as E from 'fp-ts/lib/Either.js';
import type { StampRule } from '../../domain/forms/cards/entry-stamp-card.js';
import { elementAliases, elementColumns, ROW_COLUMNS } from '../../domain/records/employee/employee-columns.js';
import { EFFECTIVE_COLUMN } from '../../domain/records/employee/line-columns.js';
import { rejectUnknownEmployee } from '../../domain/records/employee/references.js';
import { maintainEmployee } from '../../domain/rules/edits/maintain-employee.js';
import { changesBesideSecrets } from '../../domain/rules/edits/secrets.js';
import { yearOf } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, readInstant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, groupBy, memoized } from '../../domain/values/collections.js';
import {
  about,
  type Column,
  type Columns,
  date,
  type FileColumns,
  fieldOf,
  key,
  textual,
} from '../../domain/values/fields/columns.js';
import { dateOrderOf } from '../../domain/values/fields/date-order.js';
import { type Patch, placesIn, readRows, shownValue } from '../../domain/values/fields/rows.js';
import { bareName, type Sheet, spellingsOf, type TextRow, textRowsOf } from '../../domain/values/fields/sheet.js';
import { unguarded } from '../../domain/values/fields/spreadsheet-text.js';
import { suggest } from '../../domain/values/fields/suggest.js';
import { asIsoTime, type DateOrder } from '../../domain/values/fields/written-dates.js';
import { type Complaint, complain, type Fault } from '../../domain/values/refusal.js';
import { type CommandContext, entryYearOf } from '../core/declarations.js';
import { stampComplaint } from '../core/stamp-guard.js';
import type { EdbFile, StampedChange } from './edb-changes.js';

const asWritten = (expects: string): Column => textual(expects, E.right);

/** The Employee Change File. `value` is read by the rules of the element that its row names. */
export const CHANGE_COLUMNS: FileColumns = {
  employee_id: ROW_COLUMNS.employee_id,
  element: about(
    "The element of the employee's record that changes",
    key(asWritten('a column of the employees file, or an EDB number')),
  ),
  value: about('Its new value, written as in the employees file', key(asWritten('the new value; * clears it'))),
  entered_at: about("The row's own entry stamp; blank takes --entered-at, or now", asWritten('an ISO 8601 time')),
  action: ROW_COLUMNS.action,
  effective: about(EFFECTIVE_COLUMN.effective.about, date),
};

interface ChangeRecord {
  readonly row: number;
  readonly employeeId: EmployeeId;
  readonly action: string | undefined;
  readonly values: Patch;
  readonly stamp: Instant;
  /** Orders the records when a card gives them all one stamp. */
  readonly ownStamp: Instant;
}

/** Moves each value under its element's name, where the reader of the employees file can take it. */
function underElements(
  rows: readonly TextRow[],
  elements: Columns,
  context: CommandContext,
  faults: Fault[],
): TextRow[] {
  const spellings = spellingsOf(elements, elementAliases(context.atStamp.tables));
  return rows.map(({ row, cells }) => {
    const given = cells.get('element') ?? '';
    const element = spellings.get(bareName(given));
    const value = cells.get('value');
    if (element === undefined)
      faults.push({
        row,
        column: 'element',
        value: shownValue(given),
        cause: 'no such element',
        remedy: `${suggest(given, Object.keys(elements))}; a new element is imported into data-elements`,
      });
    const own = [...cells].filter(([name]) => Object.hasOwn(ROW_COLUMNS, name) || name === 'effective');
    return {
      row,
      cells: new Map(element !== undefined && value !== undefined ? [...own, [element, unguarded(value)]] : own),
    };
  });
}

/** By row. A row without a stamp of its own, or with a faulty one, is left out. */
function ownStampsOf(
  rows: readonly TextRow[],
  order: DateOrder | undefined,
  rule: StampRule | undefined,
  context: CommandContext,
  faults: Fault[],
): Map<number, Instant> {
  const { timeZone } = context.settings;
  const thisYear = yearOf(localDate(context.recordedAt, timeZone));
  const overridden = typeof rule === 'object';
  const read = memoized((value: string): E.Either<Complaint, Instant> => {
    const stamp = E.flatMap(asIsoTime(value, order, thisYear), (iso) => readInstant(iso, timeZone));
    const complaint = E.isRight(stamp) && !overridden && stampComplaint(stamp.right, context.recordedAt, timeZone);
    return complaint ? E.left(complaint) : stamp;
  });
  const blank = complain("the card asks for each record's own stamp", 'give one, or change the card');
  const stamps = new Map<number, Instant>();
  for (const { row, cells } of rows) {
    const value = cells.get('entered_at') ?? '';
    if (value === '' && rule !== 'from each record') continue;
    const stamp = value === '' ? blank : read(value);
    if (E.isRight(stamp)) stamps.set(row, stamp.right);
    else faults.push({ row, column: 'entered_at', value: shownValue(value), ...stamp.left });
  }
  return stamps;
}

const isDateAlone = (values: Patch): boolean => Object.keys(values).join() === 'effective';

/** Records of one employee and stamp make one change, until an element repeats, or the action or the date differs. */
function joined(records: readonly ChangeRecord[]): ChangeRecord[][] {
  const runs: ChangeRecord[][] = [];
  for (const record of records.toSorted(byText(({ ownStamp }) => ownStamp))) {
    const run = runs.at(-1);
    const { effective, ...own } = record.values;
    const clashes = ({ action, values }: ChangeRecord): boolean =>
      (action ?? record.action) !== (record.action ?? action) || Object.keys(own).some((field) => field in values);
    const isOfItsDay = ({ values }: ChangeRecord): boolean =>
      isDateAlone(values) ? !effective : values.effective === effective;
    if (run && !isDateAlone(record.values) && isOfItsDay(run[0] ?? record) && !run.some(clashes)) run.push(record);
    else runs.push([record]);
  }
  return runs;
}

/** Without a rule a record's own stamp counts, and the command's serves the rest. */
export function readChangeFile(sheet: Sheet, rule: StampRule | undefined, context: CommandContext): EdbFile {
  const faults: Fault[] = [];
  const elements = elementColumns(context.atStamp.tables);
  // A row whose element is `effective` dates those that follow it, which is how an export keeps to its columns.
  const dated = { ...elements, effective: date };
  const columns = { ...ROW_COLUMNS, ...dated };
  const textRows = textRowsOf(sheet, CHANGE_COLUMNS, faults);
  const order = dateOrderOf(textRows, (name) => name === 'value' || name === 'entered_at', sheet, faults);
  const ownStamps = ownStampsOf(textRows, order, rule, context, faults);
  const pivoted = underElements(textRows, dated, context, faults);
  const cellFaults: Fault[] = [];
  const read = readRows(pivoted, columns, sheet, entryYearOf(context), cellFaults, order);
  const inFile = (column: string | undefined): string | undefined =>
    column && Object.hasOwn(elements, column) ? 'value' : column;
  for (const fault of cellFaults)
    faults.push({
      ...fault,
      column: inFile(fault.column),
      cause: inFile(fault.column) === 'value' ? `${fault.column}: ${fault.cause}` : fault.cause,
    });
  const faulty = new Set(faults.map(({ row }) => row));
  const records = read.flatMap(({ row, values: { employeeId, action, ...values } }): ChangeRecord[] => {
    const ownStamp = ownStamps.get(row) ?? context.stamp;
    const stamp = typeof rule === 'object' ? rule.forAll : ownStamp;
    return faulty.has(row) ? [] : [{ row, employeeId, action: action ?? undefined, values, stamp, ownStamp }];
  });
  const placeOf = placesIn(pivoted, columns);
  const changes = [...groupBy(records, ({ employeeId, stamp }) => `${employeeId} ${stamp}`).values()].flatMap((group) =>
    joined(group).map(
      (run): StampedChange => ({
        employeeId: group[0].employeeId,
        stamp: group[0].stamp,
        row: run[0]?.row ?? group[0].row,
        rows: run.length,
        values: Object.assign({}, ...run.map(({ values }) => values)),
        action: run.find(({ action }) => action)?.action,
        at(column) {
          const source =
            run.find(({ values, action }) => (column === 'action' ? action : fieldOf(column) in values)) ?? run[0];
          return { ...placeOf(source?.row ?? 0, column), column: inFile(column) };
        },
      }),
    ),
  );
  const needed = Object.keys(elements).filter(
    (name) => elements[name]?.always && elements[name].fallback === undefined,
  );
  return {
    kind: 'changes',
    name: sheet.name,
    rows: textRows.length,
    faults,
    changes,
    maintain: maintainEmployee(elements),
    screen(group, { employee, secrets, findings }) {
      const net: Patch = Object.assign({}, ...group.map(({ values }) => values));
      // Changes that cancel out within one stamp would otherwise be recorded again by every rerun.
      if (employee && (net.effective || employee.timelines)) return group;
      if (employee) return Object.keys(changesBesideSecrets(employee.elements, net, secrets)).length > 0 ? group : [];
      if (needed.every((name) => fieldOf(name) in net)) return group;
      for (const change of group) rejectUnknownEmployee(findings, change.at('employee_id'));
      return [];
    },
  };
}
