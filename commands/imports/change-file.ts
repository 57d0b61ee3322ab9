import * as E from 'fp-ts/lib/Either.js';
import type { StampRule } from '../../domain/forms/cards/entry-stamp-card.js';
import { elementAliases, elementColumns, ROW_COLUMNS } from '../../domain/records/employee/employee-columns.js';
import { EFFECTIVE_COLUMN } from '../../domain/records/employee/line-columns.js';
import type { LineKind } from '../../domain/records/employee/line-elements.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { rejectUnknownEmployee } from '../../domain/records/employee/references.js';
import { maintainEmployee } from '../../domain/rules/edits/maintain-employee.js';
import type { Standing } from '../../domain/rules/edits/maintenance.js';
import { changesBesideSecrets } from '../../domain/rules/edits/secrets.js';
import { yearOf } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, readInstant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, groupBy, memoized } from '../../domain/values/collections.js';
import { lineNumber } from '../../domain/values/fields/codes.js';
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
import type { Place } from '../../domain/values/refusal.js';
import { type Complaint, complain, type Fault } from '../../domain/values/refusal.js';
import { type CommandContext, entryYearOf } from '../core/declarations.js';
import { inChunks } from '../core/long-results.js';
import { stampComplaint } from '../core/stamp-guard.js';
import { LINE_COLUMNS, LINE_KINDS, leavesLine, lineColumnIn, maintainLine } from './change-lines.js';
import type { EdbFile, StampedChange } from './edb-batch.js';
import { EMPLOYEES_IN_A_BATCH } from './employee-batches.js';

const asWritten = (expects: string): Column => textual(expects, E.right);

/** The Employee Change File. `value` is read by the rules of the element that its row names. */
export const CHANGE_COLUMNS: FileColumns = {
  employee_id: ROW_COLUMNS.employee_id,
  element: about(
    'The element that changes, of the employee or of one of their lines',
    key(asWritten('a column of the employees, appointments or distributions file, or an EDB number')),
  ),
  value: about('Its new value, written as in that file', key(asWritten('the new value; * clears it'))),
  entered_at: about("The row's own entry stamp; blank takes --entered-at, or now", asWritten('an ISO 8601 time')),
  action: ROW_COLUMNS.action,
  effective: about(EFFECTIVE_COLUMN.effective.about, date),
  appointment: about('The appointment whose element changes, or that a new distribution pays for', lineNumber),
  distribution: about('The distribution whose element changes; it can be blank for someone who has one', lineNumber),
};

interface ChangeRecord {
  readonly row: number;
  readonly employeeId: EmployeeId;
  readonly action: string | undefined;
  /** Absent for an element of the employee. */
  readonly kind: LineKind | undefined;
  /** The line numbers that the row gives. */
  readonly line: Patch;
  readonly values: Patch;
  readonly placeOf: (row: number, column: string) => Place;
  readonly stamp: Instant;
  /** Orders the records when a card gives them all one stamp. */
  readonly ownStamp: Instant;
}

/** Moves each value under its element's name, where the reader of the employees file or of a line's can take it. */
function underElements(
  rows: readonly TextRow[],
  elements: Columns,
  context: CommandContext,
  faults: Fault[],
): (TextRow & { readonly kind: LineKind | undefined })[] {
  const spellings = spellingsOf(elements, elementAliases(context.atStamp.tables));
  return rows.map(({ row, cells }) => {
    const given = cells.get('element') ?? '';
    const [ofRecord, ofLine] = [spellings.get(bareName(given)), lineColumnIn({ row, cells })];
    const isNumbered = LINE_KINDS.some((each) => cells.has(each));
    const [kind, element] = ofLine && (isNumbered || ofRecord === undefined) ? ofLine : [undefined, ofRecord];
    const value = cells.get('value');
    if (element === undefined)
      faults.push({
        row,
        column: 'element',
        value: shownValue(given),
        cause: 'no such element',
        remedy: `${suggest(given, Object.keys(elements))}; a new element is imported into data-elements, and one of a line needs its appointment or distribution`,
      });
    const own = [...cells].filter(
      ([name]) => Object.hasOwn(ROW_COLUMNS, name) || name === 'effective' || (kind && name in LINE_COLUMNS[kind]),
    );
    return {
      row,
      kind,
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
const lineOf = ({ kind, line }: Pick<ChangeRecord, 'kind' | 'line'>): string => `${kind} ${kind && line[kind]}`;
const netOf = (all: readonly { readonly values: Patch }[]): Patch =>
  Object.assign({}, ...all.map(({ values }) => values));

/** Records of one employee and stamp make one change, until an element repeats, or the line, action or date differs. */
function joined(records: readonly ChangeRecord[]): ChangeRecord[][] {
  const runs: ChangeRecord[][] = [];
  for (const record of records.toSorted(byText(({ ownStamp }) => ownStamp))) {
    const run = runs.findLast(([first]) => first && lineOf(first) === lineOf(record));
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

type FiledChange = StampedChange & Pick<ChangeRecord, 'kind' | 'line'>;

/** Changes that cancel out within one stamp would otherwise be recorded again by every rerun. */
function screened(
  group: readonly FiledChange[],
  needed: readonly string[],
  { employee, secrets, findings }: Standing<Employee | undefined>,
): readonly FiledChange[] {
  const netFor = (change: FiledChange): Patch => netOf(group.filter((each) => lineOf(each) === lineOf(change)));
  if (employee)
    return group.filter((change) => {
      const net = netFor(change);
      if (net.effective || employee.timelines) return true;
      if (change.kind) return !leavesLine(change.kind, net, employee);
      return Object.keys(changesBesideSecrets(employee.elements, net, secrets)).length > 0;
    });
  const hire = netOf(group.filter(({ kind }) => !kind));
  if (needed.every((name) => fieldOf(name) in hire)) return group;
  for (const change of group) rejectUnknownEmployee(findings, change.at('employee_id'));
  return [];
}

/** Without a rule a record's own stamp counts, and the command's serves the rest. */
export function readChangeFile(sheet: Sheet, rule: StampRule | undefined, context: CommandContext): EdbFile {
  const faults: Fault[] = [];
  const elements = elementColumns(context.atStamp.tables);
  // A row whose element is `effective` dates those that follow it, which is how an export keeps to its columns.
  const dated = { ...elements, effective: date };
  const textRows = textRowsOf(sheet, CHANGE_COLUMNS, faults);
  const order = dateOrderOf(textRows, (name) => name === 'value' || name === 'entered_at', sheet, faults);
  const ownStamps = ownStampsOf(textRows, order, rule, context, faults);
  const pivoted = groupBy(underElements(textRows, dated, context, faults), ({ kind }) => kind);
  const inFile = (column: string | undefined): string | undefined =>
    column && !Object.hasOwn(CHANGE_COLUMNS, column) ? 'value' : column;
  const read = [...pivoted].flatMap(([kind, rows]) => {
    const columns = { ...ROW_COLUMNS, ...(kind ? LINE_COLUMNS[kind] : dated) };
    const cellFaults: Fault[] = [];
    const own = readRows(rows, columns, sheet, entryYearOf(context), cellFaults, order);
    for (const fault of cellFaults)
      faults.push({
        ...fault,
        column: inFile(fault.column),
        cause: inFile(fault.column) === 'value' ? `${fault.column}: ${fault.cause}` : fault.cause,
      });
    const placeOf = placesIn(rows, columns);
    return own.map((each) => ({ ...each, kind, placeOf }));
  });
  const faulty = new Set(faults.map(({ row }) => row));
  const records = read
    .sort((a, b) => a.row - b.row)
    .flatMap(({ row, kind, placeOf, values: { employeeId, action, ...given } }): ChangeRecord[] => {
      const ownStamp = ownStamps.get(row) ?? context.stamp;
      const stamp = typeof rule === 'object' ? rule.forAll : ownStamp;
      const part = (isNumber: boolean): Patch =>
        Object.fromEntries(
          Object.entries(given as Patch).filter(
            ([field]) => (kind !== undefined && LINE_KINDS.some((each) => each === field)) === isNumber,
          ),
        );
      const [line, values] = [part(true), part(false)];
      const record = { row, employeeId, action: action ?? undefined, kind, line, values, stamp, ownStamp, placeOf };
      return faulty.has(row) ? [] : [record];
    });
  const changes = [...groupBy(records, ({ employeeId, stamp }) => `${employeeId} ${stamp}`).values()].flatMap((group) =>
    joined(group).map((run): FiledChange => {
      const [{ employeeId, stamp, row, kind, line, placeOf } = group[0]] = run;
      return {
        ...{ employeeId, stamp, row, kind, line },
        rows: run.length,
        values: Object.assign({}, ...run.flatMap((each) => [each.line, each.values])),
        action: run.find(({ action }) => action)?.action,
        at(column) {
          const source = run.find(({ values, action }) => (column === 'action' ? action : fieldOf(column) in values));
          return { ...placeOf(source?.row ?? row, column), column: inFile(column) };
        },
      };
    }),
  );
  const needed = Object.keys(elements).filter(
    (name) => elements[name]?.always && elements[name].fallback === undefined,
  );
  const batches = inChunks([...groupBy(changes, ({ employeeId }) => employeeId).values()], EMPLOYEES_IN_A_BATCH);
  const maintainRecord = maintainEmployee(elements);
  return {
    kind: 'changes',
    name: sheet.name,
    rows: textRows.length,
    faults,
    batches: batches.length,
    batchAt: (index) => ({ changes: batches[index]?.flat() ?? [], faults: [], warnings: [] }),
    maintain(change, standing) {
      const { kind } = change as FiledChange;
      return kind ? maintainLine(kind, change, standing) : maintainRecord(change, standing);
    },
    screen: (group, standing) => screened(group as readonly FiledChange[], needed, standing),
  };
}
