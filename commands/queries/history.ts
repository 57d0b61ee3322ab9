import * as E from 'fp-ts/lib/Either.js';
import type { Entry, Stamps } from '../../domain/log/events.js';
import { query } from '../declarations.js';
import { type Mask, maskedFields } from '../masking.js';
import { positional } from '../parameters.js';
import type { Reader } from '../ports.js';
import { closingOf } from '../records.js';
import { subjectId } from './subject-parameter.js';

/** What the commit that holds an event says of it. */
export interface Occasion {
  readonly command: string | null;
  readonly reason: string | null;
}

export interface HistoryRow extends Stamps, Occasion {
  readonly type: string;
  /** It was recorded after an entry with a later stamp. */
  readonly inserted: boolean;
  readonly data: Readonly<Record<string, unknown>>;
}

export function occasionsIn(reader: Reader): (entry: Stamps) => Occasion {
  const byCommit = new Map<string, Occasion>();
  return ({ position, recordedAt }) => {
    // Each commit has a recorded time of its own.
    const known = byCommit.get(recordedAt);
    if (known) return known;
    const closing = reader.closingFrom(position);
    const { command = null, reason = null } = closing ? closingOf(closing).data : {};
    byCommit.set(recordedAt, { command, reason });
    return { command, reason };
  };
}

/** `records` are in key order. */
function insertedAmong(records: readonly Stamps[]): Set<number> {
  const inserted = new Set<number>();
  let lowestLater = Number.POSITIVE_INFINITY;
  for (const { position } of records.toReversed()) {
    if (position > lowestLater) inserted.add(position);
    lowestLater = Math.min(lowestLater, position);
  }
  return inserted;
}

const maskedData = ({ data }: Entry, mask: Mask): HistoryRow['data'] =>
  'fields' in data ? { ...data, fields: maskedFields(data.fields, mask) } : data;

export const history = query({
  name: 'history',
  summary: 'Every entry of an employee or a table, in the order that they are folded',
  example: 'history 900000012',
  role: 'auditor',
  subsystem: 'HD',
  parameters: { id: positional(subjectId('an employee, a control table, or "ledger" for every commit')) },
  ask({ id: subject }, { view, mask }) {
    const occasionOf = occasionsIn(view.reader);
    // What an entry was inserted before may lie past the as-of.
    const inserted = insertedAmong(view.reader.records(subject, {}));
    return E.right(
      view.entries(subject).map((entry): HistoryRow => {
        const { position, type, enteredAt, recordedAt, actor } = entry;
        return {
          position,
          type,
          subject,
          enteredAt,
          recordedAt,
          actor,
          ...occasionOf(entry),
          inserted: inserted.has(position),
          data: maskedData(entry, mask),
        };
      }),
    );
  },
});
