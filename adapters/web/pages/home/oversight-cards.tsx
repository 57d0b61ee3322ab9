import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { LastCheckpointRow } from '../../../../commands/queries/attention/last-checkpoint.js';
import { byText } from '../../../../domain/values/collections.js';
import { counted, grouped, inDays, label, sentence } from '../../client/format.js';
import { useQuery } from '../../client/loading.js';
import { to } from '../../client/route.js';
import { useSession } from '../../client/session.js';
import { Badge } from '../../parts/badge.js';
import { Stamp } from '../../parts/layout.js';
import { Card, ListCard, MOST_COUNTED } from './card.js';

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

export function ProposalsCard(): JSX.Element {
  const { caller } = useSession();
  return (
    <ListCard
      title="Proposals"
      load={useQuery('showProposals', { limit: MOST_COUNTED })}
      link={['All proposals', to('proposals')]}
      empty="Nothing waits for a second person."
      itemOf={({ proposal, rules, name, employees, proposedBy, proposedAt }) => ({
        name: [rules.map(label).join(', '), name ?? (employees > 1 && counted(employees, 'employee'))]
          .filter(Boolean)
          .join(': '),
        href: to(`proposals/${proposal}`),
        about: (
          <>
            Proposed by {proposedBy === caller.name ? 'you' : proposedBy}, <Stamp of={proposedAt} />
          </>
        ),
      })}
    />
  );
}

/** The tests read every record, so on a log longer than this they wait to be asked for. */
const SHORT_LOG = 25_000;
/** The service answers queries in turn, and the other cards go first. */
const AFTER_THE_OTHERS_MS = 100;

function Findings(): JSX.Element {
  const load = useQuery('audit', { limit: 10_000 });
  const serious = (severity: string): NonNullable<typeof load.value>['rows'] =>
    load.value?.rows
      .filter((row) => row.severity === severity)
      .sort(byText(({ enteredAt }) => enteredAt))
      .reverse() ?? [];
  return (
    <ListCard
      title="Audit findings"
      tall
      load={{ ...load, value: load.value && { ...load.value, rows: [...serious('high'), ...serious('medium')] } }}
      link={['All findings, with the minor ones', to('audit')]}
      empty="The tests find nothing serious."
      itemOf={({ detail, name, severity, positions }) => ({
        name: name ?? 'A control table',
        href: to(`entries/${positions.at(-1)}`),
        about: detail,
        figure: <Badge tone={severity === 'high' ? 'bad' : 'warn'}>{sentence(severity)}</Badge>,
      })}
    />
  );
}

export function FindingsCard(): JSX.Element {
  const isShort = useSession().position <= SHORT_LOG;
  const [isAsked, setAsked] = useState(false);
  useEffect(() => {
    const timer = isShort ? setTimeout(() => setAsked(true), AFTER_THE_OTHERS_MS) : undefined;
    return () => clearTimeout(timer);
  }, []);
  if (isAsked) return <Findings />;
  return (
    <Card
      title="Audit findings"
      load={{ value: isShort ? undefined : true, busy: isShort, retry: () => setAsked(true) }}
      link={['All findings', to('audit')]}
    >
      {() => (
        <>
          <p class="empty">The tests read every record, which takes a while on a ledger of this size.</p>
          <button type="button" onClick={() => setAsked(true)}>
            Run the tests
          </button>
        </>
      )}
    </Card>
  );
}
