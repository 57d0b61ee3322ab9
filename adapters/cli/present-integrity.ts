import { describeDifference } from '../../commands/core/differences.js';
import { describeFinding, type OnRecord, type PayFinding } from '../../commands/integrity/findings.js';
import type { Verification } from '../../commands/integrity/verify.js';
import type { DataOf } from '../../domain/records/log/events.js';
import type { AlteredCell } from '../../domain/records/log/integrity-events.js';
import { counted } from '../../domain/values/refusal.js';

const MOST_PRINTED = 20;

function cellText({ projection, part, subject, snapshot, was, differences: [first] }: AlteredCell): string {
  const what = [snapshot && 'snapshot of', projection, part, 'of', subject].filter(Boolean).join(' ');
  return `  ${was}: ${what}${first && was === 'changed' ? `: ${describeDifference(first)}` : ''}`;
}

export function* mendedText({ lostTail, altered, cells }: DataOf<'ProjectionsMended'>): Iterable<string> {
  if (lostTail) yield `Recorded: the log had lost positions ${lostTail.from} to ${lostTail.through}.`;
  if (altered === 0) return;
  yield `Recorded: ${counted(altered, 'stored state')} differed from the log. Run verify, to see whether any was paid from.`;
  yield* cells.slice(0, MOST_PRINTED).map(cellText);
}

const DIFFERENCES_PRINTED = 4;

const byWhom = ({ actor, position, reason }: OnRecord): string =>
  `by ${actor} at position ${position}${reason ? `: ${reason}` : ''}`;

function* findingText(finding: PayFinding): Iterable<string> {
  const { position, acknowledged, differences } = finding;
  yield `${acknowledged ? 'Acknowledged finding' : 'FINDING'} at position ${position}: ${describeFinding(finding)}`;
  if (acknowledged) yield `  acknowledged ${byWhom(acknowledged)}`;
  else yield* differences.slice(1, DIFFERENCES_PRINTED).map((each) => `  ${describeDifference(each)}`);
}

function* verifiedText({
  events,
  since,
  headHash,
  cells,
  pars,
  bankFiles,
  checkpoint,
}: Verification): Iterable<string> {
  const hashed =
    since === undefined ? counted(events, 'event') : `${counted(events - since, 'event')} after position ${since}`;
  yield `Verified: ${hashed} hash as recorded, and ${counted(cells, 'stored state')} match a replay.`;
  yield `Head hash ${headHash}`;
  yield `Checked ${counted(pars, 'PAR')} and ${counted(bankFiles, 'bank file')} against the log.`;
  if (!checkpoint) return;
  yield `The log holds the checkpoint of ${checkpoint.signedAt}, at position ${checkpoint.position}.`;
  if (!checkpoint.signerChecked)
    yield `The ledger's key is not at hand. Check that its public key is ${checkpoint.publicKey}`;
}

export function* verificationText(verification: Verification): Iterable<string> {
  const { ok, findings, openFindings, acknowledgedFindings, rebuilds, notChecked } = verification;
  if (ok) yield* verifiedText(verification);
  for (const finding of findings.slice(0, MOST_PRINTED)) yield* findingText(finding);
  if (findings.length > MOST_PRINTED)
    yield `In all, ${counted(openFindings, 'open finding')} and ${acknowledgedFindings} acknowledged; --json lists more.`;
  if (!ok && findings.length === 0) return;
  for (const { lostTail, altered, ...rebuild } of rebuilds) {
    const lost = lostTail ? `the loss of positions ${lostTail.from} to ${lostTail.through}, and ` : '';
    yield `A rebuild found ${lost}${counted(altered, 'stored state')} that differed; recorded ${byWhom(rebuild)}`;
  }
  for (const each of notChecked) yield `Not checked: ${each}.`;
}
