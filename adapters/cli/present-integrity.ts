import { describeDifference } from '../../commands/core/differences.js';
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
