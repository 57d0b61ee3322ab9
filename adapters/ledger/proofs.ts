import type { Connection } from '../../commands/core/connection.js';
import {
  decodeInput,
  type Given,
  type Input,
  output,
  type ParameterSet,
  positional,
  textFile,
} from '../../commands/core/parameters.js';
import { PROOFS, prove, verifierKey } from '../../commands/integrity/prove.js';
import { gapBetween, readSignedHead } from '../../commands/integrity/signed-head.js';
import { type Proof, type ProofCheck, proofCheckOf } from '../../commands/proofs/check-proof.js';
import { orThrow } from '../../domain/values/refusal.js';
import { writeWhole } from '../files/drafts.js';
import { withFilesRead } from '../files/sources.js';
import { CRYPTOGRAPHY } from '../files/vault.js';

export const PROVE = {
  ...PROOFS.prove,
  parameters: { ...PROOFS.prove.parameters, out: output('the file to write; without it, the proof is printed') },
};

export const CHECK_PROOF = {
  ...PROOFS.checkProof,
  summary: 'Check a proof against a verifier key. It needs no ledger',
  parameters: {
    ...PROOFS.checkProof.parameters,
    verifier: verifierKey('the verifier key of a checkpoint that you kept'),
  },
};

export const CHECK_CHECKPOINT = {
  name: 'check-checkpoint',
  summary: 'Check that a checkpoint extends the one that it was made after. It needs no ledger',
  example: 'check-checkpoint 2027-01.checkpoint --after 2026-12.checkpoint',
  parameters: {
    file: positional(textFile('FILE', 'the later checkpoint')),
    after: textFile('CHECKPOINT', 'the earlier one, which you kept'),
  },
};

export const inputOf = async <P extends ParameterSet>(parameters: P, given: object): Promise<Input<P>> =>
  orThrow(decodeInput(parameters, orThrow(await withFilesRead(parameters, { ...given }))));

export async function makeProof(connection: Connection, given: object): Promise<Proof> {
  const { out, ...asked } = await inputOf(PROVE.parameters, given);
  if (out === undefined) return prove(connection, asked);
  return writeWhole(out, async (file) => {
    const proof = await prove(connection, asked);
    file.begin()(`${JSON.stringify(proof, null, 2)}\n`);
    return proof;
  });
}

/** It needs no ledger. A proof that fails is an answer, and no refusal. */
export async function checkProof(input: Given<typeof CHECK_PROOF.parameters>): Promise<ProofCheck> {
  const { file, verifier } = await inputOf(CHECK_PROOF.parameters, input);
  return proofCheckOf(CRYPTOGRAPHY, file, () => verifier);
}

export interface CheckpointCheck {
  readonly ok: boolean;
  readonly fault: string | null;
  readonly from: number;
  readonly to: number;
  /** The later one's verifier key, where it differs. Only the ledger's keepers can say that it is theirs. */
  readonly newVerifier: string | null;
}

/** It needs no ledger. */
export async function checkCheckpoint(input: Given<typeof CHECK_CHECKPOINT.parameters>): Promise<CheckpointCheck> {
  const { file, after } = await inputOf(CHECK_CHECKPOINT.parameters, input);
  const [earlier, later] = [orThrow(readSignedHead(after)), orThrow(readSignedHead(file))];
  const fault = gapBetween(earlier, later, CRYPTOGRAPHY) ?? null;
  const newVerifier = later.verifier === earlier.verifier ? null : (later.verifier ?? null);
  return { ok: fault === null, fault, from: earlier.position, to: later.position, newVerifier };
}
