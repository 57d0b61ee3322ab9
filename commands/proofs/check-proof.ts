import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as t from 'io-ts';
import { branded } from '../../domain/values/codecs.js';
import type { LogRecord } from '../core/ports.js';
import { hashedText } from '../core/records.js';
import { includes } from './merkle.js';
import { type Cryptography, readVerifier } from './signed-note.js';
import { subjectLeaf, type Trees, treesIn } from './trees.js';

const Hash = branded<string>('hash', /^[\da-f]{64}$/);

/** Half of a surrogate pair would hash as U+FFFD does, and so could stand in for it. */
const Text = branded<string>('text', /^\P{Cs}*$/u);

const ProvedEntry = t.type({
  position: t.number,
  commitId: t.string,
  subject: t.string,
  type: t.string,
  version: t.number,
  enteredAt: t.string,
  recordedAt: t.string,
  actor: t.string,
  payload: Text,
  hash: Hash,
  previousHash: Hash,
});
export type ProvedEntry = t.TypeOf<typeof ProvedEntry>;

const Proof = t.type({
  note: t.string,
  subject: t.string,
  index: t.number,
  path: t.array(Hash),
  entries: t.array(ProvedEntry),
});
export type Proof = t.TypeOf<typeof Proof>;

export interface Proved {
  readonly subject: string;
  readonly entries: number;
  /** The ledger that the note names, and the position of its checkpoint. */
  readonly origin: string;
  readonly position: number;
}

export interface ProofCheck {
  readonly ok: boolean;
  readonly fault: string | null;
  /** Null with a fault, since nothing in the file can then be believed. */
  readonly proved: Proved | null;
  readonly verifier: string;
  /** A ledger's own key shows only that its keepers made the proof. */
  readonly verifierFrom: 'given' | 'ledger';
}

/** As written, so a name that stands twice counts twice, though a parser keeps only one of its values. */
const namesIn = (json: string): number =>
  json
    .replace(/\\./g, '')
    .replace(/"[^"]*"/g, '')
    .split(':').length - 1;

function readProof(text: string): E.Either<string, Proof> {
  const parsed = E.tryCatch(
    (): unknown => JSON.parse(text),
    () => 'the file is not JSON',
  );
  if (E.isLeft(parsed)) return parsed;
  const decoded = Proof.decode(parsed.right);
  if (E.isLeft(decoded)) {
    const place = decoded.left[0]?.context.flatMap(({ key }) => key || []).join('.');
    return E.left(`the file is not a proof${place ? `: ${place} is missing or malformed` : ''}`);
  }
  const [inProof, inEntry] = [Object.keys(Proof.props).length, Object.keys(ProvedEntry.props).length];
  return namesIn(text) === inProof + inEntry * decoded.right.entries.length
    ? decoded
    : E.left('the file has an extra or repeated field, which nothing vouches for');
}

function faultIn({ sha256 }: Cryptography, { subject, index, path, entries }: Proof, trees: Trees): string | undefined {
  if (entries.length === 0) return 'it has no entries';
  let previous = 0;
  for (const entry of entries) {
    const place = `the entry at position ${entry.position}`;
    if (entry.subject !== subject) return `${place} is of another subject`;
    if (entry.position <= previous) return `${place} is repeated or out of order`;
    if (entry.position > trees.log.size) return `${place} is later than the checkpoint`;
    if (sha256(hashedText(entry.previousHash, entry as ProvedEntry & LogRecord)) !== entry.hash)
      return `${place} does not match its hash`;
    previous = entry.position;
  }
  const leaf = subjectLeaf(sha256, subject, entries.map(({ hash }) => hash).join(''));
  return includes(sha256, trees.subjects, index, leaf, path)
    ? undefined
    : 'the entries do not lead to the signed root: one is missing, added or altered, or the index or path is wrong';
}

function provedBy(cryptography: Cryptography, proof: Proof, verifier: string): E.Either<string, Proved> {
  return pipe(
    E.fromNullable('the verifier key is malformed')(readVerifier(verifier)),
    E.flatMap((key) => treesIn(cryptography, proof.note, key)),
    E.flatMap((trees) => {
      const fault = faultIn(cryptography, proof, trees);
      const { subject, entries } = proof;
      return fault
        ? E.left(fault)
        : E.right({ subject, entries: entries.length, origin: trees.origin, position: trees.log.size });
    }),
  );
}

/** It needs no ledger. `verifierFor` chooses the key by the note, which nothing has vouched for yet. */
export function proofCheckOf(
  cryptography: Cryptography,
  text: string,
  verifierFor: (note: string) => string,
  verifierFrom: ProofCheck['verifierFrom'] = 'given',
): ProofCheck {
  const proof = readProof(text);
  const verifier = verifierFor(E.isRight(proof) ? proof.right.note : '');
  const checked = E.flatMap(proof, (read) => provedBy(cryptography, read, verifier));
  return E.isRight(checked)
    ? { ok: true, fault: null, proved: checked.right, verifier, verifierFrom }
    : { ok: false, fault: checked.left, proved: null, verifier, verifierFrom };
}
