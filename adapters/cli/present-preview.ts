import type { Amended } from '../../commands/imports/several-kinds.js';
import type { CheckEffect, Compared, PayEffect } from '../../commands/queries/preview/effects.js';
import type { Preview } from '../../commands/queries/preview/preview.js';
import { counted, describeFaults, type Fault } from '../../domain/values/refusal.js';
import { changesText } from './present-changes.js';
import { section, table } from './tables.js';

export function* amendedText(result: Amended): Iterable<string> {
  for (const { kind, rows, changed } of result.files)
    yield `${kind}: ${counted(rows, 'row')} read, ${changed} with changes`;
  yield* changesText(result);
}

const comparison = (heading: string, rows: readonly (readonly [string, Compared])[]): Iterable<string> =>
  table(rows, {
    [heading]: ([name]) => name,
    without: ([, figure]) => figure.without,
    with: ([, figure]) => figure.with,
    change: ([, figure]) => figure.change,
  });

const warningLines = (warnings: readonly Fault[]): string[] =>
  describeFaults(warnings, 'warning').map((line) => `warning: ${line}`);

function* checkLines({ gross, deductions, net, warnings }: CheckEffect): Iterable<string> {
  const taken = deductions.filter(({ type }) => type !== 'C');
  if (net.without === null && net.with === null) yield 'nothing is paid';
  else
    yield* comparison('item', [
      ['Gross', gross],
      ...taken.map((line) => [`${line.gtn} ${line.name}`, line] as const),
      ['Net', net],
    ]);
  yield* warningLines(warnings);
}

function* payLines({ employeeId, name, checks, retro, retroWarnings }: PayEffect): Iterable<string> {
  for (const check of checks)
    yield* section(
      `${employeeId} ${name}: the check of ${check.checkDate}, for ${check.cycle} ${check.periodEnd}`,
      checkLines(check),
    );
  const periods = retro.map((row) => [`${row.periodEnd}${row.queued ? '' : ' (only listed)'}`, row] as const);
  yield* section(`${employeeId} ${name}: retro`, [
    ...comparison('period end', periods),
    ...warningLines(retroWarnings),
  ]);
}

export function* previewText(rows: Iterable<Preview>): Iterable<string> {
  for (const preview of rows) {
    yield `Preview: nothing is recorded; it would record ${counted(preview.events, 'event')}.`;
    yield* changesText(preview);
    yield* section('Warnings', describeFaults(preview.warnings, 'warning'));
    for (const effect of preview.pay) yield* payLines(effect);
  }
}
