import * as E from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import type { LogReader, Ports, Vault } from '../core/ports.js';
import { settingsOf } from '../core/view.js';

const KIND = 'payledger checkpoint 1';

/** What `checkpoint` writes. The public key and the signature are Ed25519's, in hex. */
const SignedHead = t.type({
  kind: t.literal(KIND),
  campus: t.string,
  keyId: t.string,
  position: t.number,
  hash: t.string,
  recordedAt: t.string,
  signedAt: t.string,
  publicKey: t.string,
  signature: t.string,
});
export type SignedHead = t.TypeOf<typeof SignedHead>;

/** It is part of the stored format. */
const signedText = (head: Omit<SignedHead, 'publicKey' | 'signature'>): string =>
  JSON.stringify([head.kind, head.campus, head.keyId, head.position, head.hash, head.recordedAt, head.signedAt]);

export function signHead(log: LogReader, position: number, vault: Vault, signedAt: Instant): SignedHead {
  const { hash = '', recordedAt = '' } = log.recordAt(position) ?? {};
  const { campus = '', keyId = '' } = settingsOf(log) ?? {};
  const head = { kind: KIND, campus, keyId, position, hash, recordedAt, signedAt } as const;
  return { ...head, publicKey: vault.publicKey(), signature: vault.sign(signedText(head)) };
}

export function readSignedHead(text: string): Outcome<SignedHead> {
  const parsed = E.tryCatch(() => JSON.parse(text), String);
  return E.isRight(parsed) && SignedHead.is(parsed.right)
    ? E.right(parsed.right)
    : refuse('bad-file', 'the file is not a checkpoint', 'give one that the checkpoint command wrote');
}

export interface Breach {
  readonly in: 'log' | 'checkpoint';
  readonly position: number | null;
  readonly cause: string;
}

/** Where a log, whose chain holds, departs from a checkpoint. Without the key, any signer's checkpoint is taken. */
export function breachOf(
  head: SignedHead,
  log: LogReader,
  { vault, isSigned }: Pick<Ports, 'vault' | 'isSigned'>,
): Breach | undefined {
  const inCheckpoint = (cause: string): Breach => ({ in: 'checkpoint', position: null, cause });
  if (!isSigned(signedText(head), head.signature, head.publicKey))
    return inCheckpoint('its signature does not match its contents');
  if (head.keyId !== settingsOf(log)?.keyId)
    return inCheckpoint('it is of another ledger, or this ledger has been replaced');
  if (E.isRight(vault) && vault.right.publicKey() !== head.publicKey)
    return inCheckpoint("it was not signed with this ledger's key");
  const [record, end] = [log.recordAt(head.position), log.lastRecord()?.position ?? 0];
  if (!record)
    return { in: 'log', position: end + 1, cause: `it has been cut short: the checkpoint has ${head.position} events` };
  return record.hash === head.hash
    ? undefined
    : {
        in: 'log',
        position: head.position,
        cause: "it has been rewritten here or earlier: the hash is not the checkpoint's",
      };
}
