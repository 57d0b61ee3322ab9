import type { DiffRow } from '../../commands/queries/diff.js';
import type { ExplainedFigure, ExplainedInput } from '../../commands/queries/explain.js';
import type { ChangedRow } from '../../commands/queries/history.js';
import type { Par } from '../../domain/records/pay/par.js';
import { EPOCH, localTime } from '../../domain/values/calendar/instants.js';
import { byWhom } from '../../domain/values/fields/words.js';
import { counted } from '../../domain/values/refusal.js';
import type { Plain } from '../ledger/plain.js';
import { fieldColumns, table } from './tables.js';

function gist({ type, data }: ChangedRow): string {
  if (type === 'EmployeePaid') {
    const { controlNumber, payType, cycle, periodEnd, grosses, net } = data as Par;
    return `PAR ${controlNumber}, ${payType}, ${cycle} ${periodEnd}: gross ${grosses.total}, net ${net}`;
  }
  const { fields, action: _action, digest: _digest, ...rest } = data;
  return Object.entries({ ...rest, ...(fields as object) })
    .filter(
      ([, value]) => typeof value !== 'object' || Array.isArray(value) || (value === null && type !== 'CommitClosed'),
    )
    .map(
      ([field, value]) =>
        `${field}=${Array.isArray(value) ? `(${counted(value.length, 'item')})` : (value ?? '(cleared)')}`,
    )
    .join(' ');
}

export const historyList = (rows: Iterable<ChangedRow>, zone: string): Iterable<string> =>
  table(rows, {
    position: ({ position }) => position,
    entered: ({ enteredAt }) => localTime(enteredAt, zone),
    recorded: ({ recordedAt }) => localTime(recordedAt, zone),
    actor: byWhom,
    event: ({ type, inserted, undoneBy, undoes }) =>
      [type, inserted && '(inserted)', undoneBy && `(undone by #${undoneBy})`, undoes && `(undoes #${undoes})`]
        .filter(Boolean)
        .join(' '),
    action: ({ data }) => data.action as string | undefined,
    what: (row) => (row.reason && row.type !== 'CommitClosed' ? `${gist(row)}; reason: ${row.reason}` : gist(row)),
    was: ({ changes }) =>
      changes.flatMap(({ field, before }) => (before === null ? [] : `${field.split('.').at(-1)}=${before}`)).join(' '),
  });

export const diffList = (rows: Iterable<Plain<DiffRow>>, zone: string): Iterable<string> =>
  table(rows, {
    ...fieldColumns<DiffRow>('subject', 'field'),
    before: ({ before }) => before ?? '(none)',
    after: ({ after }) => after ?? '(none)',
    event: ({ type, position }) => `${type} #${position}`,
    note: ({ changedBack, backdated }) =>
      [changedBack && 'changed back', backdated && 'backdated'].filter(Boolean).join(', '),
    entered: ({ enteredAt }) => localTime(enteredAt, zone),
    ...fieldColumns<DiffRow>('actor', 'reason'),
  });

const SOURCES_SHOWN = 2;

function sourcesOf({ figures, setBy, logged }: ExplainedInput, zone: string): string {
  if (logged !== undefined) return `NO ENTRY: the log gives ${logged ?? 'none'}; run verify`;
  const events = setBy.slice(-SOURCES_SHOWN).map(({ type, position, enteredAt, actor, subject }) => {
    const what = subject.startsWith('table:') ? subject : type;
    return `${what} #${position} (${enteredAt === EPOCH ? 'shipped' : `${actor}, ${localTime(enteredAt, zone).slice(0, 10)}`})`;
  });
  const more = setBy.length > SOURCES_SHOWN ? [`${setBy.length - SOURCES_SHOWN} more`] : [];
  return [...figures, ...events, ...more].join(', ');
}

export function* explanation(figures: Iterable<ExplainedFigure>, zone: string): Iterable<string> {
  for (const { figure, label, value, formula, inputs } of figures) {
    yield `${figure} = ${value}  ${label}`;
    yield `  ${formula}`;
    const lines = table(inputs, {
      input: ({ name }) => name,
      value: (input) => input.value,
      from: (input) => sourcesOf(input, zone),
    });
    for (const line of [...lines].slice(2)) yield `    ${line}`;
    yield '';
  }
}
