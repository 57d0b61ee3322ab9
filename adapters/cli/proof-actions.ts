import { counted } from '../../domain/values/refusal.js';
import { checkCheckpoint, checkProof, makeProof } from '../ledger/proofs.js';
import { type Action, EXIT, withConnection } from './actions.js';
import { printJson, printLines, tell } from './terminal.js';

export const proveAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const { json, given } = invocation;
    const proof = await makeProof(connection, given);
    const line = `Wrote the proof of ${proof.subject}, with ${counted(proof.entries.length, 'event')}, to ${given.out}.`;
    await (json || !given.out ? printJson(proof) : printLines([line]));
  });

async function conclude(check: { fault: string | null }, json: boolean, what: string, lines: string[]): Promise<void> {
  if (json) await printJson(check);
  else if (check.fault === null) await printLines(lines);
  if (check.fault === null) return;
  tell(`The ${what} FAILED: ${check.fault}.`);
  process.exitCode = EXIT.verificationFailed;
}

export const checkProofAction: Action = async ({ given, json }) => {
  const check = await checkProof(given as Parameters<typeof checkProof>[0]);
  const { subject, entries = 0, origin, position } = check.proved ?? {};
  await conclude(check, json, 'proof', [
    `Proved: the file holds all that ${origin} had of ${subject} at position ${position}, unaltered: ${counted(entries, 'event')}.`,
  ]);
};

export const checkCheckpointAction: Action = async ({ given, json }) => {
  const check = await checkCheckpoint(given as Parameters<typeof checkCheckpoint>[0]);
  await conclude(check, json, 'checkpoint', [
    `Consistent: the log of ${counted(check.to, 'event')} begins with the earlier ${check.from}.`,
  ]);
  if (check.ok && check.newVerifier)
    tell(`warning: another key signed it. Have the ledger's keepers confirm that theirs is now ${check.newVerifier}`);
};
