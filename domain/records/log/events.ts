import * as E from 'fp-ts/lib/Either.js';
import { identity } from 'fp-ts/lib/function.js';
import * as t from 'io-ts';
import type { Instant } from '../../values/calendar/instants.js';
import { nullableText } from '../../values/codecs.js';
import { memoized } from '../../values/collections.js';
import { invariant } from '../../values/refusal.js';
import { ACCESS_EVENTS } from '../access/grants.js';
import { PROPOSAL_EVENTS } from '../access/proposals.js';
import { EDB_EVENTS } from '../employee/events.js';
import { HOLD_EVENTS } from '../pay/holds.js';
import { PAY_EVENTS } from '../pay/par.js';
import { PAYMENT_EVENTS } from '../pay/payments.js';
import { TABLE_EVENTS } from '../tables/tables.js';
import { TIME_EVENTS } from '../time/transaction.js';
import { fastGuard } from './fast-guard.js';
import { FILE_EVENTS } from './file-events.js';
import { INTEGRITY_EVENTS } from './integrity-events.js';
import type { Form } from './lists.js';
import { PAR_IN_LISTS } from './par-lists.js';
import { PROCESS_EVENTS } from './process-events.js';
import type { Subject } from './subjects.js';
import { UNDO_EVENTS } from './undo-events.js';

/** The layout of the log: its columns, its hash and its commit records. docs/internals/format.md describes it. */
export const FORMAT_VERSION = 1;

const Settings = t.type({ formatVersion: t.number, campus: t.string, timeZone: t.string, keyId: t.string });
export type Settings = t.TypeOf<typeof Settings>;

const CODECS = {
  LedgerCreated: Settings,
  CommitClosed: t.intersection([
    t.type({
      command: t.string,
      key: nullableText,
      digest: t.string,
      reason: nullableText,
      result: t.unknown,
    }),
    t.partial({ proposal: t.number, approvedBy: t.string }),
  ]),
  /** A stretch of a list in a command's result that is too long for the closing record. */
  ResultListed: t.type({ field: t.string, rows: t.UnknownArray }),
  ...TABLE_EVENTS,
  ...EDB_EVENTS,
  ...TIME_EVENTS,
  ...PAY_EVENTS,
  ...PAYMENT_EVENTS,
  ...HOLD_EVENTS,
  ...UNDO_EVENTS,
  ...PROCESS_EVENTS,
  ...ACCESS_EVENTS,
  ...PROPOSAL_EVENTS,
  ...FILE_EVENTS,
  ...INTEGRITY_EVENTS,
};

export type EventType = keyof typeof CODECS;
export type DataOf<T extends EventType> = t.TypeOf<(typeof CODECS)[T]>;
export type LedgerEvent<T extends EventType = EventType> = {
  [K in T]: { readonly type: K; readonly data: DataOf<K> };
}[T];

export const EVENT_TYPES = Object.keys(CODECS) as EventType[];
export const EDB_EVENT_TYPES = Object.keys(EDB_EVENTS) as (keyof typeof EDB_EVENTS)[];

export interface Stamps {
  readonly position: number;
  readonly subject: Subject;
  readonly enteredAt: Instant;
  readonly recordedAt: Instant;
  readonly actor: string;
}

/** An event in its place in the log. */
export type Entry<T extends EventType = EventType> = Stamps & LedgerEvent<T>;

/** A subject's events are folded in this order. */
export const inKeyOrder = (a: Stamps, b: Stamps): number =>
  a.enteredAt === b.enteredAt ? a.position - b.position : a.enteredAt < b.enteredAt ? -1 : 1;

/** `upcasts[0]` lifts version 1 to 2, and so on; a type's current version follows from their number. */
export interface Versioned {
  readonly codec: t.Mixed;
  readonly upcasts: readonly ((older: unknown) => unknown)[];
  /** From version `since`, the payload is not the event's data as it stands. */
  readonly stored?: { readonly since: number; readonly form: Form } | undefined;
}

/** To change an event's shape, add its upcast here. Stored events are never rewritten. */
const UPCASTS: Partial<Record<EventType, Versioned['upcasts']>> = { EmployeePaid: [identity] };
/** Version 2 of a PAR is the same data, written shorter. */
const STORED: Partial<Record<EventType, Versioned['stored']>> = { EmployeePaid: { since: 2, form: PAR_IN_LISTS } };

const VERSIONS: ReadonlyMap<string, Versioned> = new Map(
  Object.entries(CODECS).map(([type, codec]) => [
    type,
    { codec, upcasts: UPCASTS[type as EventType] ?? [], stored: STORED[type as EventType] },
  ]),
);

export const currentVersion = (type: EventType): number => 1 + (UPCASTS[type]?.length ?? 0);

const guardOf = memoized(fastGuard);

/** In the current version of its type. */
export function payloadOf({ type, data }: LedgerEvent): string {
  if (!guardOf(CODECS[type])(data)) invariant(false, `${type} is stored only if it can be read back`);
  return JSON.stringify(STORED[type]?.form.write(data) ?? data);
}

/** A stored payload as today's version of its event, or why it cannot be read. */
export function decodePayload(
  type: string,
  version: number,
  payload: string,
  versions: ReadonlyMap<string, Versioned> = VERSIONS,
): E.Either<string, unknown> {
  const known = versions.get(type);
  if (!known) return E.left(`its type ${JSON.stringify(type)} is unknown`);
  if (!(version >= 1 && version <= known.upcasts.length + 1)) return E.left(`version ${version} of ${type} is unknown`);
  let data: unknown;
  try {
    data = JSON.parse(payload);
  } catch {
    return E.left('its payload is not JSON');
  }
  if (known.stored && version >= known.stored.since) data = known.stored.form.read(data);
  for (const upcast of known.upcasts.slice(version - 1)) data = upcast(data);
  if (guardOf(known.codec)(data)) return E.right(data);
  const decoded = known.codec.decode(data);
  const path = E.isLeft(decoded) ? decoded.left[0]?.context.map(({ key }) => key).filter((key) => /\D/.test(key)) : [];
  return E.left(`its payload is not a valid ${type} (at ${path?.join('.') || 'the top'})`);
}
