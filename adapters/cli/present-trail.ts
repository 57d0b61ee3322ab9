import { inChunks } from '../../commands/core/long-results.js';
import type { ComputeDetail } from '../../commands/queries/show-computes.js';
import type { EntryRow } from '../../commands/queries/show-entry.js';
import type { TracedPay } from '../../commands/queries/trace.js';
import { type Instant, localTime } from '../../domain/values/calendar/instants.js';
import { fieldColumns, pairs, section, table, wholeTable } from './tables.js';

/** A table of entries: position, stamp, and then these fields. */
export const stamped =
  <Row extends { readonly position: number; readonly enteredAt: Instant }>(
    ...fields: readonly (keyof Row & string)[]
  ) =>
  (rows: Iterable<Row>, zone: string): Iterable<string> =>
    table(rows, {
      position: ({ position }) => position,
      entered: ({ enteredAt }) => localTime(enteredAt, zone),
      ...fieldColumns<Row>(...fields),
    });

export function* entryRecord(rows: Iterable<EntryRow>, zone: string): Iterable<string> {
  for (const { changes, data: _, inserted, enteredAt, recordedAt, touched = [], ...entry } of rows) {
    const stamps = { entered: localTime(enteredAt, zone), recorded: localTime(recordedAt, zone) };
    yield* pairs({ ...entry, ...stamps, inserted: inserted ? 'yes' : null });
    yield* section('Changes', wholeTable(changes));
    yield* section(
      'Employees touched',
      inChunks(touched, 8).map((ids) => ids.join(' ')),
    );
  }
}

export function* computeRecord(rows: Iterable<ComputeDetail>): Iterable<string> {
  for (const { cycle, periodEnd, checkDate, paid, notPaid, notes, totals, largestChanges } of rows) {
    const { gross, deductions, net, employerContributions, byDos, byGtn } = totals;
    yield* pairs({ cycle, periodEnd, checkDate, paid, notPaid, notes, gross, deductions, net, employerContributions });
    yield* section('By DOS', wholeTable(byDos));
    yield* section('By GTN', wholeTable(byGtn));
    yield* section('Largest changes in net pay', wholeTable(largestChanges));
  }
}

export function tracedList(pays: Iterable<TracedPay>): Iterable<string> {
  function* lines(): Iterable<Omit<TracedPay, 'figures'> & TracedPay['figures'][number]> {
    for (const { figures, ...pay } of pays) for (const figure of figures) yield { ...pay, ...figure };
  }
  return table(
    lines(),
    fieldColumns('employeeId', 'par', 'periodEnd', 'label', 'previous', 'value', 'previousNet', 'net'),
  );
}
