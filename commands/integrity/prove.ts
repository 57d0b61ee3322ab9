import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject, type Subject } from '../../domain/records/log/subjects.js';
import { textual } from '../../domain/values/fields/columns.js';
import { complain, type Outcome, orThrow, refuse } from '../../domain/values/refusal.js';
import { ask } from '../core/ask.js';
import type { Connection } from '../core/connection.js';
import { type QueryContext, query, refuseUnknownEmployee } from '../core/declarations.js';
import { keyInForce } from '../core/keys.js';
import { employee, type Input, optional, type Parameter, positional, textFile, value } from '../core/parameters.js';
import type { LogReader } from '../core/ports.js';
import { FIRST_HASH } from '../core/records.js';
import { type Proof, type ProofCheck, type ProvedEntry, proofCheckOf } from '../proofs/check-proof.js';
import { inclusionSpans, rootOf } from '../proofs/merkle.js';
import { readVerifier, verifierOf } from '../proofs/signed-note.js';
import { originOf, subjectLeaves } from '../proofs/trees.js';
import { breachOf, readSignedHead, type SignedHead } from './signed-head.js';

export const verifierKey = (describe: string): Parameter<string, string> =>
  value(
    'KEY',
    describe,
    textual('a verifier key', (cell) =>
      readVerifier(cell) ? E.right(cell) : complain('not a verifier key', "give a checkpoint's verifier, NAME+ID+KEY"),
    ),
  );

/** These record nothing, and a token that is limited to departments may use them. */
export const PROOFS = {
  prove: {
    name: 'prove',
    summary: "Make a file that proves these to be all of an employee's entries at a checkpoint, unaltered",
    example: 'prove 900000012 --checkpoint 2026-12.checkpoint --out 900000012.proof',
    role: 'auditor',
    subsystem: 'HD',
    parameters: {
      employeeId: positional(employee('whose entries to prove')),
      checkpoint: textFile('FILE', 'a checkpoint of this ledger'),
    },
  },
  checkProof: {
    name: 'check-proof',
    summary: 'Check a proof against a verifier key',
    example: 'check-proof 900000012.proof --verifier "$VERIFIER"',
    role: 'auditor',
    subsystem: null,
    parameters: {
      file: positional(textFile('FILE', 'a proof')),
      verifier: optional(verifierKey("the verifier key of the checkpoint (default: the ledger's own)")),
    },
  },
} as const;

function entriesOf(log: LogReader, subject: Subject, knownAt: number): ProvedEntry[] {
  return log
    .records(subject, { knownAt })
    .sort((a, b) => a.position - b.position)
    .map((record) => ({ ...record, previousHash: log.recordAt(record.position - 1)?.hash ?? FIRST_HASH }));
}

const refuseUnverified = (cause: string): Outcome<never> =>
  refuse('not-verified', cause, 'run verify --against with this checkpoint');

type Asked = Input<typeof PROOFS.prove.parameters>;

function proofOf(
  { employeeId }: Asked,
  head: SignedHead,
  { view, auditReader }: QueryContext,
  connection: Connection,
): Outcome<Proof> {
  const [{ log }, { sha256 }, subject] = [view, connection, employeeSubject(employeeId)];
  if (!view.sees(subject) || !log.lastRecordOf(subject, {})) return refuseUnknownEmployee(employeeId);
  const breach = breachOf(head, log, connection);
  if (breach) return refuseUnverified(`the ledger does not hold the checkpoint; in the ${breach.in}, ${breach.cause}`);
  const { note, verifier, position } = head;
  if (note === undefined || verifier === undefined)
    return refuse(
      'bad-file',
      'the checkpoint is from an earlier release, and has no note for a proof to lead to',
      'make a new one with checkpoint --after, and prove against that',
    );
  const entries = entriesOf(log, subject, position);
  if (entries.length === 0)
    return refuse(
      'not-found',
      `employee ${employeeId} has no entries by position ${position}`,
      'use a later checkpoint',
    );
  const bySubject = subjectLeaves(sha256, auditReader, position);
  const [index, leaves] = [[...bySubject.keys()].indexOf(subject), [...bySubject.values()]];
  const path = inclusionSpans(index, leaves.length).map((span) => rootOf(sha256, leaves.slice(...span)));
  const proof = { note, subject, index, path, entries };
  // No proof leaves that its reader would reject.
  const { fault } = proofCheckOf(connection, JSON.stringify(proof), () => verifier);
  return fault ? refuseUnverified(`the log has changed since the checkpoint: ${fault}`) : E.right(proof);
}

/** It is asked as a query is, for the caller's role and departments. */
export async function prove(connection: Connection, given: Readonly<Record<string, unknown>>): Promise<Proof> {
  const proving = query({
    ...PROOFS.prove,
    ask: (asked, context) =>
      context.view.cut.asOf !== undefined || context.view.cut.knownAt !== undefined
        ? refuse('usage', "a proof is of its checkpoint's time", 'leave out asOf and knownAt')
        : E.map((proof: Proof) => [proof])(
            E.flatMap(readSignedHead(asked.checkpoint), (head) => proofOf(asked, head, context, connection)),
          ),
  });
  const {
    rows: [proof],
    close,
  } = orThrow(await ask(connection, proving, given));
  close();
  return proof as Proof;
}

/** The verifier key that was in force at the size that a note states. */
function ownVerifier({ settings, sha256, keyring }: Connection, log: LogReader, note: string): string {
  const size = /^.*\n(\d{1,15})\n/.exec(note)?.[1];
  const key = keyInForce(log, settings.keyId, size === undefined ? undefined : Number(size));
  const publicKey = key.publicKey ?? orThrow(keyring.signerOf(key)).publicKey;
  return verifierOf(sha256, originOf(settings), publicKey);
}

export const checkAtLedger = (
  connection: Connection,
  log: LogReader,
  { file, verifier }: Input<typeof PROOFS.checkProof.parameters>,
): ProofCheck =>
  verifier === undefined
    ? proofCheckOf(connection, file, (note) => ownVerifier(connection, log, note), 'ledger')
    : proofCheckOf(connection, file, () => verifier);
