import { describeProblem } from '../../commands/integrity/problems.js';
import { rebuildAsked } from '../../commands/integrity/upkeep.js';
import { counted, describeFault } from '../../domain/values/refusal.js';
import { backupLedger, type Copied, restoreLedger } from '../ledger/backup.js';
import { checkpointsIn, makeCheckpoint } from '../ledger/checkpoints.js';
import { joinCluster, verifyFolder } from '../ledger/folder.js';
import { moveLedger } from '../ledger/move.js';
import { type Action, EXIT, withConnection } from './actions.js';
import { mendedText, verificationText } from './present-integrity.js';
import { printJson, printLines, tell } from './terminal.js';

export const verifyAction: Action = async ({ folder, options, json, given }) => {
  const scope = await checkpointsIn(given);
  await joinCluster(folder, options);
  const verification = verifyFolder(folder, options, scope);
  const { problem } = verification;
  if (json) await printJson(verification);
  else await printLines(verificationText(verification));
  if (!problem) return;
  tell(`Verification FAILED ${describeProblem(problem)}. Remedy: ${problem.remedy}.`);
  process.exitCode = EXIT.verificationFailed;
};

export const checkpointAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const { json, given } = invocation;
    const head = await makeCheckpoint(connection, given);
    await (json || !given.out
      ? printJson(head)
      : printLines([
          `Signed position ${head.position}, head hash ${head.hash}`,
          `Public key ${head.publicKey}`,
          `Verifier key ${head.verifier}`,
        ]));
    tell("Keep the checkpoint where the ledger's keepers cannot change it.");
  });

export const rebuildAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const rebuilt = await rebuildAsked(connection, invocation.given);
    const line = `Rebuilt ${counted(rebuilt.projections.length, 'projection')} of ${counted(rebuilt.subjects, 'subject')}, through position ${rebuilt.position}.`;
    await (invocation.json ? printJson(rebuilt) : printLines([line]));
    if (rebuilt.found) for (const found of mendedText(rebuilt.found)) tell(found);
  });

async function reportCopy(done: string, copied: Copied, json: boolean): Promise<void> {
  const line = `${done}: ${counted(copied.events, 'event')}, verified, head hash ${copied.headHash}`;
  await (json ? printJson(copied) : printLines([line]));
  for (const warning of copied.warnings) tell(`warning: ${describeFault(warning)}`);
}

export const backupAction: Action = async ({ folder, given, options, json }) => {
  const copied = await backupLedger(folder, given as { file: string }, options);
  await reportCopy(`Backed up to ${given.file}`, copied, json);
  tell(
    `The key is not in the backup. Keep a copy of ${copied.keyFile} (key id ${copied.keyId}) apart from it: without the key no SSN or account number can be read, and nothing can be recorded.`,
  );
};

export const restoreAction: Action = async ({ folder, given, options, json }) => {
  const copied = await restoreLedger(folder, given as { file: string }, options);
  await reportCopy(given.dryRun ? 'Dry run, nothing restored' : `Restored into ${folder}`, copied, json);
};

export const moveAction: Action = async ({ folder, given, options, json }) => {
  const moved = await moveLedger(folder, given, options);
  const where = moved.mode === 'cluster' ? 'in the cluster' : 'embedded';
  await (json
    ? printJson(moved)
    : printLines([`The ledger is ${where}: ${counted(moved.position, 'event')}, head hash ${moved.hash}`]));
};
