import * as E from 'fp-ts/lib/Either.js';
import { columnsOf, fieldsIn, isOfKind, type Layout, type ReadValues } from '../../domain/forms/layouts/layout.js';
import { inAscii } from '../../domain/values/ascii.js';
import { fieldOf } from '../../domain/values/fields/columns.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Fault, type Outcome, refuseRows } from '../../domain/values/refusal.js';
import type { CommandContext, Decision } from '../core/declarations.js';
import { recordEdbChanges } from './edb-changes.js';
import { type EdbKind, readEdbFile } from './edb-file.js';
import type { Imported } from './result.js';

export interface TransactionRecord {
  readonly row: number;
  readonly layout: Layout;
  readonly values: ReadValues;
}

/** One to a line. Spaces at the end of a line may have been trimmed. */
export function transactionsIn(file: string, layouts: readonly Layout[], faults: Fault[]): TransactionRecord[] {
  return file.split(/\r\n?|\n/).flatMap((line, index) => {
    const [row, text] = [index + 1, inAscii(line).trimEnd()];
    if (text === '') return [];
    const layout = layouts.find((each) => isOfKind(each, text));
    if (layout && text.length <= layout.length) return { row, layout, values: fieldsIn(layout, text, row, faults) };
    const remedy = 'check it against file layout';
    const kinds = layouts.map(({ title }) => title.slice(0, 2)).join(' or ');
    faults.push(
      layout
        ? { row, column: String(layout.length + 1), cause: 'the transaction has no field here', remedy }
        : { row, column: '13-14 (code)', cause: `not a transaction of kind ${kinds}`, remedy },
    );
    return [];
  });
}

/** The import rows that transactions stand for, each on its transaction's row. The header takes row 0. */
function sheetOf(rows: readonly (readonly [number, Readonly<Record<string, string | null | undefined>>])[]): Sheet {
  const header = [...new Set(['employee_id', ...rows.flatMap(([, cells]) => Object.keys(cells))])];
  const byRow = new Map(rows);
  const cells = Array.from({ length: rows.reduce((last, [row]) => Math.max(last, row), 0) }, (_, index) =>
    header.map((column) => byRow.get(index + 1)?.[column] ?? ''),
  );
  return { name: 'the transaction file', cells: [header, ...cells] };
}

/** Names each fault by the row and columns of its transaction. `fields` maps import columns to the layout's fields. */
export const placedIn =
  (layout: Layout, fields: Readonly<Record<string, string>> = {}) =>
  (fault: Fault): Fault => {
    const name = fault.column && (fields[fault.column] ?? fieldOf(fault.column));
    const field = layout.fields.find((each) => each.name === name);
    return {
      ...fault,
      row: fault.row && fault.row - 1,
      column: field ? `${columnsOf(field)} (${name})` : fault.column,
    };
  };

/** Records the rows as an import would, and reports on them as transactions. */
export function* recordTransactions(
  kind: EdbKind,
  rows: Parameters<typeof sheetOf>[0],
  place: (fault: Fault) => Fault,
  context: CommandContext,
): Decision<Imported> {
  if (rows.length === 0) return E.right({ kind, rows: 0, changed: 0, warnings: [] });
  const outcome = yield* recordEdbChanges(readEdbFile(kind, sheetOf(rows), context), false, context);
  return E.isLeft(outcome)
    ? E.left({ ...outcome.left, faults: outcome.left.faults.map(place) })
    : E.right({ ...outcome.right, warnings: outcome.right.warnings.map(place) });
}

/** Refuses a file that could not all be read, and lists with its faults those that recording it would find. */
export function refuseWithTheRest(faults: readonly Fault[], recording: Decision<Imported>): Outcome<never> {
  let step = recording.next();
  while (!step.done) step = recording.next();
  const places = new Set(faults.flatMap(({ row, column }) => [`${row} ${column}`, `${row} undefined`]));
  const rest = E.isLeft(step.value) ? step.value.left.faults : [];
  const all = [...faults, ...rest.filter(({ row, column }) => !places.has(`${row} ${column}`))];
  return refuseRows(
    'the transaction file',
    all.toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0)),
  );
}
