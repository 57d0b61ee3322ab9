// The two trees of a log, and the text of the note that commits to them. They are part of the stored format.
import * as E from 'fp-ts/lib/Either.js';
import type { Settings } from '../../domain/records/log/events.js';
import type { AuditReader, Ports } from '../core/ports.js';
import { base64OfHex, hexOfBase64 } from './encodings.js';
import { leafHash, rootOf, type Span, type Tree } from './merkle.js';
import { type Cryptography, openNote, type VerifierKey } from './signed-note.js';

type Sha256 = Ports['sha256'];

export interface Trees {
  /** Which ledger they are of. */
  readonly origin: string;
  readonly log: Tree;
  readonly subjects: Tree;
}

/** It has the id of the ledger's first key, so it outlasts a rotation. */
export const originOf = ({ campus, keyId }: Settings): string => `payledger/campus-${campus}/${keyId}`;

/** The root of a stretch of the log tree, in which leaf 0 is position 1. */
export function logRoot(sha256: Sha256, log: AuditReader, [from, to]: Span): string {
  function* leaves(): Iterable<string> {
    for (const hash of log.hashesBetween(from, to)) yield leafHash(sha256, hash);
  }
  return rootOf(sha256, leaves());
}

/** `hashes` are those of the subject's events, joined in position order. */
export const subjectLeaf = (sha256: Sha256, subject: string, hashes: string): string =>
  sha256(`\0${subject}\n${sha256(hashes, 'hex')}`);

/** The leaves of the subject tree, in order. */
export function subjectLeaves(sha256: Sha256, log: AuditReader, position: number): Map<string, string> {
  const leaves = new Map<string, string>();
  for (const [subject, hashes] of log.hashesBySubject(position))
    leaves.set(subject, subjectLeaf(sha256, subject, hashes));
  return leaves;
}

export function treesOf(sha256: Sha256, log: AuditReader, position: number, origin: string): Trees {
  const leaves = subjectLeaves(sha256, log, position);
  return {
    origin,
    log: { size: position, root: logRoot(sha256, log, [0, position]) },
    subjects: { size: leaves.size, root: rootOf(sha256, leaves.values()) },
  };
}

export const noteTextOf = ({ origin, log, subjects }: Trees): string =>
  `${origin}\n${log.size}\n${base64OfHex(log.root)}\nsubjects ${subjects.size} ${base64OfHex(subjects.root)}\n`;

const NOTE_TEXT = /^(.+)\n([1-9]\d{0,14})\n(\S{43}=)\nsubjects ([1-9]\d{0,14}) (\S{43}=)\n$/;

/** What a note says, if the key has signed it. Otherwise what is wrong. */
export const treesIn = (cryptography: Cryptography, note: string, key: VerifierKey): E.Either<string, Trees> =>
  E.flatMap(openNote(cryptography, note, key), (text) => {
    const [, origin, events, ofLog = '', subjects, ofSubjects = ''] = NOTE_TEXT.exec(text) ?? [];
    const [first, second] = [hexOfBase64(ofLog), hexOfBase64(ofSubjects)];
    return origin && first && second
      ? E.right({
          origin,
          log: { size: Number(events), root: first },
          subjects: { size: Number(subjects), root: second },
        })
      : E.left('the note is not the four lines of a checkpoint');
  });
