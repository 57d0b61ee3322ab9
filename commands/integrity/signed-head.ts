import * as E from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { Settings } from '../../domain/records/log/events.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { invariant, type Outcome, orThrow, refuse } from '../../domain/values/refusal.js';
import { keyInForce, type LedgerKey } from '../core/keys.js';
import type { AuditReader, LogReader, Ports, Reader, Vault } from '../core/ports.js';
import { settingsOf } from '../core/view.js';
import { consistencySpans, extendsTree } from '../proofs/merkle.js';
import { type Cryptography, readVerifier, signNote, verifierOf } from '../proofs/signed-note.js';
import { logRoot, noteTextOf, originOf, type Trees, treesIn, treesOf } from '../proofs/trees.js';

const KIND = 'payledger checkpoint 1';

/** What `checkpoint` writes. The public key and the signature are Ed25519's, in hex. */
const SignedHead = t.intersection([
  t.type({
    kind: t.literal(KIND),
    campus: t.string,
    keyId: t.string,
    position: t.number,
    hash: t.string,
    recordedAt: t.string,
    signedAt: t.string,
    publicKey: t.string,
    signature: t.string,
  }),
  /** Earlier releases wrote no note. */
  t.partial({ note: t.string, verifier: t.string }),
  /** The position of an earlier checkpoint, and the proof that this one extends it. */
  t.partial({ after: t.number, consistency: t.array(t.string) }),
]);
export type SignedHead = t.TypeOf<typeof SignedHead>;

/** What this release makes. */
export type NotedHead = SignedHead & { readonly note: string; readonly verifier: string };

/** It is part of the stored format. */
const signedText = (head: Omit<SignedHead, 'publicKey' | 'signature'>): string =>
  JSON.stringify([head.kind, head.campus, head.keyId, head.position, head.hash, head.recordedAt, head.signedAt]);

function settingsIn(log: LogReader): Settings {
  const settings = settingsOf(log);
  invariant(settings, 'a log that has verified has its first event');
  return settings;
}

const consistencyOf = (sha256: Ports['sha256'], log: AuditReader, after: number, position: number): string[] =>
  consistencySpans(after, position).map((span) => logRoot(sha256, log, span));

/** `after` is the position of an earlier checkpoint. */
export function signHead(
  log: Reader,
  position: number,
  { keyring, sha256 }: Pick<Ports, 'keyring' | 'sha256'>,
  signedAt: Instant,
  after?: number,
): NotedHead {
  const { hash = '', recordedAt = '' } = log.recordAt(position) ?? {};
  const settings = settingsIn(log);
  const [key, origin] = [keyInForce(log, settings.keyId, position), originOf(settings)];
  const signer = orThrow(keyring.signerOf(key));
  const head = { kind: KIND, campus: settings.campus, keyId: key.keyId, position, hash, recordedAt, signedAt } as const;
  return {
    ...head,
    publicKey: signer.publicKey,
    signature: signer.sign(signedText(head)),
    note: signNote(sha256, noteTextOf(treesOf(sha256, log, position, origin)), origin, signer),
    verifier: verifierOf(sha256, origin, signer.publicKey),
    ...(after !== undefined && { after, consistency: consistencyOf(sha256, log, after, position) }),
  };
}

export function readSignedHead(text: string): Outcome<SignedHead> {
  const parsed = E.tryCatch(() => JSON.parse(text), String);
  return E.isRight(parsed) && SignedHead.is(parsed.right)
    ? E.right(parsed.right)
    : refuse('bad-file', 'the file is not a checkpoint', 'give one that the checkpoint command wrote');
}

/** What a checkpoint's note says, if it has one, or where the checkpoint disagrees with itself. It needs no ledger. */
function treesSignedIn(head: SignedHead, cryptography: Cryptography): E.Either<string, Trees | undefined> {
  if (!cryptography.isSigned(signedText(head), head.signature, head.publicKey))
    return E.left('its signature does not match its contents');
  const { note, verifier, after, consistency } = head;
  if ([note, verifier, after, consistency].every((field) => field === undefined)) return E.right(undefined);
  const key = readVerifier(verifier ?? '');
  if (key?.publicKey !== head.publicKey) return E.left('its verifier key is not its public key');
  return E.flatMap(treesIn(cryptography, note ?? '', key), (trees) =>
    trees.log.size === head.position && trees.origin === key.name
      ? E.right(trees)
      : E.left('its note is that of another checkpoint'),
  );
}

export interface Breach {
  readonly in: 'log' | 'checkpoint';
  readonly position: number | null;
  readonly cause: string;
}

const inCheckpoint = (cause: string): Breach => ({ in: 'checkpoint', position: null, cause });

/** The log's word for a later key is taken only with the tag that the key itself made. Without the key, any will do. */
function isSignerOf(key: LedgerKey, publicKey: string, vault: Outcome<Vault>): boolean {
  if (publicKey !== (key.publicKey ?? publicKey)) return false;
  const derived = E.isRight(vault) ? vault.right.publicKeyOf(key.keyId) : undefined;
  if (E.isLeft(vault) || derived === undefined) return true;
  return key.tag === undefined ? derived === publicKey : key.tag === vault.right.digest(publicKey, key.keyId);
}

type Checking = Cryptography & Pick<Ports, 'vault'>;

/** Where a log, whose chain holds, departs from a checkpoint's head. Without the key, any signer's is taken. */
export function breachOf(head: SignedHead, log: LogReader, ports: Checking): Breach | undefined {
  const trees = treesSignedIn(head, ports);
  if (E.isLeft(trees)) return inCheckpoint(trees.left);
  const settings = settingsIn(log);
  const key = keyInForce(log, settings.keyId, head.position);
  const hasKey = head.keyId === key.keyId;
  if (!(trees.right ? trees.right.origin === originOf(settings) : hasKey))
    return inCheckpoint('it is of another ledger, or this ledger has been replaced');
  const notOurs = inCheckpoint("it was not signed with this ledger's key");
  if (hasKey && !isSignerOf(key, head.publicKey, ports.vault)) return notOurs;
  const [record, end] = [log.recordAt(head.position), log.lastRecord()?.position ?? 0];
  if (!record)
    return { in: 'log', position: end + 1, cause: `it has been cut short: the checkpoint has ${head.position} events` };
  if (record.hash !== head.hash)
    return {
      in: 'log',
      position: head.position,
      cause: "it has been rewritten here or earlier: the hash is not the checkpoint's",
    };
  // A log that lost its rotation is found above. Here the signer had been retired, or was never the ledger's.
  return hasKey ? undefined : notOurs;
}

/** Makes both of a note's roots again, which reads every hash. It follows `breachOf`. */
export function treeBreachOf(head: SignedHead, log: AuditReader, cryptography: Cryptography): Breach | undefined {
  const signed = treesSignedIn(head, cryptography);
  if (E.isLeft(signed)) return inCheckpoint(signed.left);
  if (!signed.right) return undefined;
  const { sha256 } = cryptography;
  const remade = treesOf(sha256, log, head.position, signed.right.origin);
  if (remade.log.root !== signed.right.log.root) return inCheckpoint('its log tree is not that of this log');
  if (noteTextOf(remade) !== noteTextOf(signed.right)) return inCheckpoint('its subject tree is not that of this log');
  const { after = 0, consistency } = head;
  if (head.after === undefined && !consistency) return undefined;
  const isWithin = Number.isInteger(after) && after > 0 && after <= head.position;
  return isWithin && consistency?.join() === consistencyOf(sha256, log, after, head.position).join()
    ? undefined
    : inCheckpoint('its consistency proof is not that of this log');
}

/** Why a checkpoint is not shown to extend an earlier one, if it is not. It needs no ledger. */
export function gapBetween(earlier: SignedHead, later: SignedHead, cryptography: Cryptography): string | undefined {
  const [before, after] = [treesSignedIn(earlier, cryptography), treesSignedIn(later, cryptography)];
  if (E.isLeft(before)) return `in the earlier checkpoint, ${before.left}`;
  if (E.isLeft(after)) return `in the later checkpoint, ${after.left}`;
  if (!before.right || !after.right) return 'a checkpoint from an earlier release has no tree to compare';
  if (before.right.origin !== after.right.origin) return 'they are of different ledgers';
  if (later.after !== earlier.position || !later.consistency) return 'it was not made after that checkpoint';
  const isHex = later.consistency.every((hash) => /^[\da-f]{64}$/.test(hash));
  return isHex && extendsTree(cryptography.sha256, after.right.log, before.right.log, later.consistency)
    ? undefined
    : 'its log does not begin with the earlier one';
}
