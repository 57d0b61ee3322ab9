import * as E from 'fp-ts/lib/Either.js';
import type { DataOf, Entry } from '../../domain/records/log/events.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import type { Outcome } from '../../domain/values/refusal.js';
import type { Connection } from './connection.js';
import type { Keyring, LogReader, NextKey, Vault } from './ports.js';
import { entryOf } from './records.js';

/** The first key has no event of its own, and so only an id. */
export type LedgerKey = Partial<DataOf<'KeyRotated'>> & { readonly keyId: string };

/** The keys that a ledger had had by a position, oldest first. The log, not the key file, says which is in force. */
export function keysOf(log: LogReader, firstKeyId: string, position?: number): [LedgerKey, ...LedgerKey[]] {
  const rotations = log.records(ACCESS_SUBJECTS.keys, { knownAt: position }).map(entryOf) as Entry<'KeyRotated'>[];
  return [{ keyId: firstKeyId }, ...rotations.map(({ data }) => data)];
}

export const keyInForce = (log: LogReader, firstKeyId: string, position?: number): LedgerKey =>
  keysOf(log, firstKeyId, position).at(-1) as LedgerKey;

/** Asked for each command, since another process may have rotated the key. */
export const vaultInForce = ({ keyring, settings }: Connection, log: LogReader): Outcome<Vault> =>
  keyring.vaultOf(keysOf(log, settings.keyId).map(({ keyId }) => keyId));

export type KeyMaker = (...terms: Parameters<Keyring['next']>) => Outcome<Omit<NextKey, 'keep'>>;

/** A key is on disk before the commit that names it, so a crash between the two leaves only an unused key. */
export const keyMaker =
  ({ keyring }: Connection, records: boolean): KeyMaker =>
  (used, prepared) =>
    E.tap(keyring.next(used, prepared), (key) => (records ? key.keep() : E.right(undefined)));
