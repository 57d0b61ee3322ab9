import * as E from 'fp-ts/lib/Either.js';
import { INTEGRITY_SUBJECT } from '../../domain/records/log/subjects.js';
import { refuse } from '../../domain/values/refusal.js';
import { command, type Decision, type Result } from '../core/declarations.js';
import { number, positional, toggle } from '../core/parameters.js';
import type { LogRecord } from '../core/ports.js';
import { entryOf, positionBefore } from '../core/records.js';
import type { View } from '../core/view.js';
import { describeFinding } from './findings.js';
import { Inspector } from './inspector.js';

export interface Acknowledged extends Result {
  readonly acknowledged: readonly { readonly position: number; readonly finding: string }[];
}

function* commitOf({ position }: LogRecord, { log, commits }: View): Iterable<LogRecord> {
  const closing = commits.closingFrom(position);
  for (const record of closing ? log.everyRecord(positionBefore(closing, commits)) : []) {
    if (record.type === 'CommitClosed') return;
    yield record;
  }
}

export const acknowledge = command({
  name: 'acknowledge',
  summary: 'Put on the record that a finding of verify has been looked into; needs --reason',
  example: 'acknowledge 6242 --reason "Case 17: cancelled and repaid"',
  role: 'admin',
  subsystem: 'SA',
  campusWide: true,
  parameters: {
    position: positional(number('the position of the finding, as verify lists it')),
    wholeCommit: toggle('every finding in the commit that holds the position, as after an altered table row'),
  },
  *decide({ position, wholeCommit }, context): Decision<Acknowledged> {
    const { current, reason, stamp, recordedAt } = context;
    if (!reason) return refuse('usage', 'a finding is acknowledged with its reason', 'give --reason');
    if (stamp !== recordedAt)
      return refuse('usage', 'an acknowledgement cannot be backdated', 'leave out --entered-at');
    const [record, inspector] = [current.log.recordAt(Number(position)), new Inspector(current, context)];
    const records = !record ? [] : wholeCommit ? commitOf(record, current) : [record];
    const findings = Array.from(records, (each) => inspector.findingOf(entryOf(each)) ?? []).flat();
    if (findings.length === 0)
      return refuse('not-found', `there is no finding at position ${position}`, 'verify lists them');
    const open = findings.filter(({ acknowledged }) => !acknowledged);
    const positions = open.map((finding) => finding.position);
    if (open.length > 0) yield { subject: INTEGRITY_SUBJECT, type: 'FindingsAcknowledged', data: { positions } };
    return E.right({
      acknowledged: open.map((finding) => ({ position: finding.position, finding: describeFinding(finding) })),
      warnings: [],
    });
  },
});
