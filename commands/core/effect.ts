import type { EffectRow } from '../../domain/records/access/proposals.js';
import type { Entry, EventType } from '../../domain/records/log/events.js';
import { type EmployeeId, Sealed } from '../../domain/values/codecs.js';
import { edb } from '../../projections/edb.js';
import type { Decided } from './approval-rules.js';
import { Listed } from './changes.js';
import type { Mask } from './masking.js';
import type { StartFile, Vault } from './ports.js';
import type { View } from './view.js';

/** These show as fields that change. */
const AS_FIELDS: readonly EventType[] = [
  ...edb.types,
  'OpeningBalanceSet',
  'TableRowSet',
  'TableRowDeleted',
  'TransactionEntered',
  'TransactionWithdrawn',
];

function fieldRows(entries: readonly Entry[], view: View): EffectRow[] {
  const secrets = new Map<string, Sealed>();
  const keepSealed: Mask = (sealed) => {
    secrets.set(sealed.sealed, sealed);
    return sealed.sealed;
  };
  const listed = new Listed(true);
  for (const entry of entries)
    if (AS_FIELDS.includes(entry.type)) listed.add(entry, entry.enteredAt, entry.position, entry.recordedAt);
  const shown = (value: string | null): EffectRow['after'] => secrets.get(value ?? '') ?? value;
  return listed.changes(view, keepSealed).changes.map(({ employeeId, field, before, after }) => ({
    employeeId,
    // A new transaction has no number until it is recorded.
    field: before === null ? field.replace(/^waiting\.\d+$/, 'waiting') : field,
    before: shown(before),
    after: shown(after),
  }));
}

/** What an entry that changes no field does, without the dates and numbers that depend on when it is recorded. */
function summaryOf({ type, data }: Entry): string {
  if (type === 'EmployeePaid')
    return `${data.payType} for ${data.periodEnd}: gross ${data.grosses.total}, net ${data.net}`;
  if (type === 'CommitUndone') return `${data.command} at positions ${data.from} to ${data.through}`;
  if (type === 'FileIssued') return [data.name, data.period].filter(Boolean).join(' ');
  return Object.entries(data)
    .filter(([field]) => ['par', 'amount', 'hours', 'holds', 'transactions'].includes(field))
    .map(([field, value]) => `${field} ${value}`)
    .join(', ');
}

/** What the second person is shown. */
export function effectOf({ entries, affected, totals, view }: Decided): EffectRow[] {
  const row = (employeeId: EmployeeId | null, field: string, after: string): EffectRow => ({
    employeeId,
    field,
    before: null,
    after,
  });
  return [
    ...entries.flatMap((entry) =>
      entry.type === 'CommitUndone' || entry.type === 'FileIssued' ? row(null, entry.type, summaryOf(entry)) : [],
    ),
    ...totals.map(({ total, count, amount }) => row(null, total, `${count} for ${amount}`)),
    ...fieldRows(entries, view),
    ...affected.flatMap(({ employeeId, entries: own }) =>
      own.flatMap((entry) => (AS_FIELDS.includes(entry.type) ? [] : row(employeeId, entry.type, summaryOf(entry)))),
    ),
  ];
}

/** A secret seals differently every time, so it counts by its value. */
export const comparable = (rows: readonly EffectRow[], vault: Vault): string[] =>
  rows.map((row) => JSON.stringify(row, (_, value) => (Sealed.is(value) ? vault.open(value) : value)));

const TRACE_STARTS = 79;

/** Whom a bank file pays, how much and where: its entries without their trace numbers. */
export const noticingDeposits =
  (draft: StartFile, notice: (entry: string) => void): StartFile =>
  (encoding) => {
    const file = draft(encoding);
    return {
      write(record) {
        if (record.startsWith('6')) notice(record.slice(0, TRACE_STARTS));
        file.write(record);
      },
      end: () => file.end(),
    };
  };
