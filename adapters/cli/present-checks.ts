import { type PayDifference, totalsByCause } from '../../commands/queries/parallel-run/differences.js';
import type { SampleRow } from '../../commands/queries/sample.js';
import { counted } from '../../domain/values/refusal.js';
import { fieldColumns, section, table } from './tables.js';

export function* sampleText(drawn: Iterable<SampleRow>): Iterable<string> {
  const rows = [...drawn];
  yield* table(rows, {
    ...fieldColumns<SampleRow>('rank', 'employeeId', 'name'),
    PAR: ({ controlNumber }) => controlNumber,
    ...fieldColumns<SampleRow>('payType', 'periodEnd', 'checkDate'),
    gross: ({ grosses }) => grosses.total,
    net: ({ net }) => net,
  });
  if (rows[0])
    yield* [
      '',
      `Drawn from ${counted(rows[0].population, 'PAR')}. To draw them again, add --known-at ${rows[0].knownAt}.`,
    ];
}

export function* differencesText(found: Iterable<PayDifference>): Iterable<string> {
  const rows = [...found];
  if (rows.length === 0) return yield 'No differences.';
  const figures = fieldColumns<PayDifference>('item', 'ours', 'theirs', 'difference');
  const totals = { ...fieldColumns<PayDifference>('cause', 'employees'), ...figures };
  if (rows[0]?.employeeId === null) return yield* table(rows, totals);
  yield* table(rows, { ...fieldColumns<PayDifference>('employeeId', 'name'), ...figures, cause: ({ cause }) => cause });
  yield* section('Totals by cause', table(totalsByCause(rows), totals));
}
