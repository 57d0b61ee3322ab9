import { randomUUID } from 'node:crypto';
import type { BinaryEventData, RecordedEvent } from '@eventstore/db-client';
import * as t from 'io-ts';
import type { LogRecord } from '../../commands/core/ports.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';

/** The revision of a stream that has nothing in it. */
export const EMPTY = -1;

/** Items that are not ledger events. Each ends any open commit, which then never counts. */
export const CONTROL = { lease: 'LeaseTaken', release: 'LeaseReleased', retire: 'StreamRetired' } as const;

const Turn = t.type({ closedAt: t.number, leaseMs: t.number });
const Header = t.type({
  position: t.number,
  commitId: t.string,
  subject: t.string,
  version: t.number,
  enteredAt: t.string,
  recordedAt: t.string,
  actor: t.string,
  hash: t.string,
});

/** `closedAt` is the revision of the last closing record. Other writers wait `leaseMs` after the item. */
export type Turn = t.TypeOf<typeof Turn>;

export interface Item extends Turn {
  readonly id?: string;
  readonly revision: number;
  readonly type: string;
  readonly record: LogRecord | undefined;
}

/** Binary, because the client would parse JSON and write it again, and the hash is over these very bytes. */
export const eventOf = (type: string, metadata: Turn, payload = '{}'): BinaryEventData => ({
  id: randomUUID(),
  contentType: 'application/octet-stream',
  type,
  data: new Uint8Array(Buffer.from(payload)),
  metadata,
});

export const eventOfRecord = ({ type, payload, ...header }: LogRecord, turn: Turn): BinaryEventData =>
  eventOf(type, { ...header, ...turn }, payload);

export function itemOf({ id, revision: at, type, data, metadata }: RecordedEvent): Item {
  const revision = Number(at);
  const isControl = Object.values<string>(CONTROL).includes(type);
  if (!Turn.is(metadata) || !(isControl || Header.is(metadata)) || !(data instanceof Uint8Array))
    return orThrow(
      refuse(
        'unreadable-event',
        `revision ${revision} of the stream is not a ledger's`,
        'check the name of the stream',
      ),
    );
  const { closedAt, leaseMs, ...header } = metadata;
  const record = isControl ? undefined : ({ ...header, type, payload: Buffer.from(data).toString() } as LogRecord);
  return { id, revision, type, record, leaseMs, closedAt: type === 'CommitClosed' ? revision : closedAt };
}

export const NO_ITEM: Item = { revision: EMPTY, closedAt: EMPTY, leaseMs: 0, type: CONTROL.release, record: undefined };

export const leavesTurnOpen = ({ leaseMs }: Item): boolean => leaseMs > 0;

/** A server through 25.0 takes 1 MiB in one append. */
const CHUNK_BYTES = 512 * 1024;
const LARGEST_EVENT = 1000 * 1024;

const sizeOf = ({ data, metadata, type }: BinaryEventData): number =>
  data.length + Buffer.byteLength(JSON.stringify(metadata)) + 2 * type.length;

export function* inAppends(events: Iterable<BinaryEventData>): Iterable<BinaryEventData[]> {
  let [chunk, bytes]: [BinaryEventData[], number] = [[], 0];
  for (const event of events) {
    const size = sizeOf(event);
    if (size > LARGEST_EVENT)
      orThrow(refuse('storage-failed', `a ${event.type} event is too large for EventStoreDB`, 'split the input'));
    if (chunk.length > 0 && bytes + size > CHUNK_BYTES) {
      yield chunk;
      [chunk, bytes] = [[], 0];
    }
    chunk.push(event);
    bytes += size;
  }
  if (chunk.length > 0) yield chunk;
}
