import type { JSX } from 'preact';
import type { LastCheckpointRow } from '../../../../commands/queries/attention/last-checkpoint.js';
import { counted, grouped, inDays, sentence } from '../../client/format.js';
import { useQuery } from '../../client/loading.js';
import { to } from '../../client/route.js';
import { Badge } from '../../parts/badge.js';
import { Stamp } from '../../parts/layout.js';
import { Card, ListCard } from './card.js';

function CheckpointAge({ state, daysOld }: LastCheckpointRow): JSX.Element {
  if (state === 'none known') return <Badge tone="warn">None known</Badge>;
  if (state === 'not in the log') return <Badge tone="bad">Not in the log</Badge>;
  return <Badge tone="note">{sentence(inDays(-(daysOld ?? 0)))}</Badge>;
}

export const CheckpointCard = (): JSX.Element => (
  <Card
    title="Last checkpoint"
    load={useQuery('showLastCheckpoint', { asOf: undefined, knownAt: undefined })}
    badge={({ rows: [row] }) => row && <CheckpointAge {...row} />}
    link={['Verify, and take a checkpoint', to('integrity')]}
  >
    {({ rows: [row] }) =>
      row?.signedAt ? (
        <p>
          Signed <Stamp of={row.signedAt} />, at position {grouped(row.position ?? 0)}.{' '}
          {row.eventsSince === null ? (
            <strong>
              The log no longer holds it: it has been restored from an earlier backup, cut short or altered.
            </strong>
          ) : (
            `Recorded since: ${counted(row.eventsSince, 'event')}.`
          )}
        </p>
      ) : (
        <p class="empty">No checkpoint is known to have been taken here. One kept elsewhere still verifies.</p>
      )
    }
  </Card>
);

export function SubsystemsCard(): JSX.Element {
  const load = useQuery('showSubsystems');
  const off = load.value && { next: undefined, rows: load.value.rows.filter(({ enabled }) => !enabled) };
  return (
    <ListCard
      title="Subsystems switched off"
      load={{ ...load, value: off }}
      empty="Every subsystem is on."
      itemOf={({ subsystem, name }) => ({ name: `${subsystem} ${name}`, about: 'The service refuses its requests' })}
    />
  );
}
