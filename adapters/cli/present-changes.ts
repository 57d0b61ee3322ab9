import type { Changes } from '../../commands/core/changes.js';
import { groupBy } from '../../domain/values/collections.js';
import { firstFew } from '../../domain/values/fields/words.js';
import { counted } from '../../domain/values/refusal.js';
import { section, table } from './tables.js';

const MOST_LISTED = 40;
const MOST_NAMED = 10;

const shown = (value: string | null): string => value ?? '(none)';

/** `distributions.11.rate` and `distributions.12.rate` are one kind of change, as are a table's rows. */
const kindOf = ({ employeeId, field }: Changes['changes'][number]): string =>
  employeeId === null ? field.slice(field.lastIndexOf('.') + 1) : field.replace(/\.\d[^.]*/g, '');

function listOf(changes: Changes['changes']): Iterable<string> {
  if (changes.length <= MOST_LISTED)
    return table(changes, {
      employee: ({ employeeId }) => employeeId,
      field: ({ field }) => field,
      before: ({ before }) => shown(before),
      after: ({ after }) => shown(after),
    });
  const summed = table(groupBy(changes, kindOf), {
    field: ([kind]) => kind,
    set: ([, own]) => own.filter(({ before }) => before === null).length,
    changed: ([, own]) => own.filter(({ before, after }) => before !== null && after !== null).length,
    cleared: ([, own]) => own.filter(({ after }) => after === null).length,
    'for example': ([, [{ employeeId, field, before, after }]]) =>
      `${employeeId ?? field}: ${shown(before)} to ${shown(after)}`,
  });
  return [...summed, `${counted(changes.length, 'change')} in all. --json lists every one.`];
}

export function* changesText({ changes = [], hires = [], unlisted }: Partial<Changes>): Iterable<string> {
  const hired = new Set<string | null>(hires);

  yield* section(
    `${counted(hires.length, 'hire')}: ${firstFew(hires, MOST_NAMED)}`,
    listOf(changes.filter(({ employeeId }) => hired.has(employeeId))),
  );
  yield* section('Changes', listOf(changes.filter(({ employeeId }) => !hired.has(employeeId))));
  if (unlisted) yield `These lists leave out ${counted(unlisted, 'event')}. A dry run lists all, as does diff.`;
}
