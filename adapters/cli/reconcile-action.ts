import { QUERIES } from '../../commands/catalog.js';
import type { Reconciliation } from '../../commands/reports/reconcile.js';
import { describeFault } from '../../domain/values/refusal.js';
import { openAnswer } from '../ledger/ledger.js';
import type { Action } from './actions.js';
import { EXIT, withConnection } from './actions.js';
import { section, table, wholeTable } from './tables.js';
import { printJson, printLines, tell } from './terminal.js';

const MOST_LINES = 20;

function* reconciliationText({ month, ok, ties }: Reconciliation): Iterable<string> {
  yield `${month}: ${ok ? 'the books tie' : 'THE BOOKS DO NOT TIE'}`;
  const rows = ties.flatMap(({ name, pars, other, difference, parts }) => [
    { tie: name, pars, other, difference },
    ...parts.map(({ part, amount }) => ({ tie: `  ${part}`, pars: '', other: amount, difference: '' })),
  ]);
  yield* section(
    'Ties',
    table(rows, {
      tie: (row) => row.tie,
      PARs: (row) => row.pars,
      'other side': (row) => row.other,
      difference: (row) => row.difference,
    }),
  );
  for (const { name, lines } of ties) {
    yield* section(`Differences in ${name}`, wholeTable(lines.slice(0, MOST_LINES)));
    if (lines.length > MOST_LINES) yield `and ${lines.length - MOST_LINES} more; --json has them all`;
  }
}

export const reconcileAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const { rows } = await openAnswer(connection, QUERIES.reconcile, invocation.given);
    for (const found of rows as Iterable<Reconciliation>) {
      await (invocation.json ? printJson(found) : printLines(reconciliationText(found)));
      for (const note of found.notes) tell(`note: ${describeFault(note)}`);
      if (!found.ok) process.exitCode = EXIT.verificationFailed;
    }
  });
