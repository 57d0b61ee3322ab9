import type { JSX } from 'preact';
import type { PayDayRow } from '../../../commands/queries/attention/pay-days.js';
import { counted, grouped } from '../client/format.js';
import { Badge } from './badge.js';

export function Stage({ stage, daysLeft }: PayDayRow): JSX.Element {
  if (stage === 'issued') return <Badge tone="good">Issued</Badge>;
  if (stage === 'open') return <Badge>Period open</Badge>;
  const tone = daysLeft < 0 ? 'bad' : daysLeft <= 3 ? 'warn' : 'note';
  return <Badge tone={tone}>{stage === 'to compute' ? 'To compute' : 'No bank file yet'}</Badge>;
}

/** What stands between a pay day and everyone's pay. */
export const obstaclesOf = ({ held, released, notPaid }: PayDayRow): string[] =>
  [
    held > 0 && `${grouped(held)} on hold`,
    released > 0 && `${grouped(released)} released and still unpaid`,
    Boolean(notPaid) && `${grouped(notPaid ?? 0)} could not be paid`,
  ].flatMap((text) => text || []);

export const progressOf = ({ paid, waiting }: PayDayRow): string =>
  [
    paid !== null && `${grouped(paid)} paid`,
    (waiting > 0 || paid === null) && (waiting > 0 ? `${counted(waiting, 'transaction')} waiting` : 'No time entered'),
  ]
    .filter(Boolean)
    .join(', ');
