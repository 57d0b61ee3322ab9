import type { JSX } from 'preact';
import type { ProposalRow } from '../../../commands/queries/show-proposals.js';
import { BeforeAndAfter } from '../actions/changes.js';
import { useAbilities } from '../client/abilities.js';
import { command } from '../client/api.js';
import { counted, label, sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { go, here, param, to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Badge, type Tone } from '../parts/badge.js';
import { ActionButton } from '../parts/command-button.js';
import { Confirm, type Effect, Warnings } from '../parts/confirm.js';
import { Check } from '../parts/fields.js';
import { Facts, Heading, Panel, Stamp } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/states.js';
import { pageOf, Table } from '../parts/table.js';

const TONES: Readonly<Record<ProposalRow['status'], Tone>> = {
  pending: 'warn',
  approved: 'good',
  rejected: 'bad',
  withdrawn: 'plain',
};

const Status = ({ of }: { of: ProposalRow['status'] }): JSX.Element => <Badge tone={TONES[of]}>{sentence(of)}</Badge>;

const aboutWhom = ({ employeeId, name, employees }: ProposalRow): string =>
  employeeId ? `${name ?? ''} ${employeeId}` : employees > 0 ? counted(employees, 'employee') : 'The campus';

const rulesOf = ({ rules }: ProposalRow): string => rules.map(label).join(', ');

export function Proposals(): JSX.Element {
  const all = param('all');
  const proposals = useQuery('showProposals', { all, ...pageOf('Proposals') });
  return (
    <>
      <Heading kind="Proposals">None has any effect until a second operator approves it.</Heading>
      <div class="panel">
        <Check
          label="Also those that are closed"
          value={all}
          set={(on) => go(here({ all: on, proposalsPage: undefined }), true)}
        />
        <Loaded load={proposals}>
          {(page) => (
            <Table
              name="Proposals"
              rows={page.rows}
              page={page}
              empty="Nothing waits for approval."
              hideBlank
              columns={[
                {
                  title: 'Proposal',
                  cell: (row) => `${rulesOf(row)} ${row.proposal}`,
                  href: ({ proposal }) => to(`proposals/${proposal}`),
                  wraps: true,
                },
                { title: 'About', cell: aboutWhom, wraps: true },
                { title: 'By', cell: ({ proposedBy }) => proposedBy },
                { title: 'When', cell: ({ proposedAt }) => <Stamp of={proposedAt} />, minor: true },
                { title: 'Reason', cell: ({ reason }) => reason, wraps: true, minor: true },
                { title: 'Status', cell: ({ status }) => <Status of={status} />, sortBy: ({ status }) => status },
              ]}
            />
          )}
        </Loaded>
      </div>
    </>
  );
}

type Closed = Effect & { readonly id?: number };

function Decide({ row }: { row: ProposalRow }): JSX.Element {
  const { caller } = useSession();
  const { proposal } = row;
  const action = (name: string, verb: string, says: string, needsReason = false): JSX.Element => (
    <ActionButton label={verb} title={`${verb} proposal ${proposal}`}>
      <Confirm<Effect, Closed>
        atOnce
        input={proposal}
        // The service itself compares the effect, and a file's dry run has another time in it each time.
        preview={async () => {
          const { events, warnings } = await command<Effect>(name, { proposal, dryRun: true, reason: 'preview' });
          return { events, warnings };
        }}
        record={(options) => command(name, { proposal, ...options })}
        verb={`Confirm and ${verb.toLowerCase()}`}
        needsReason={needsReason}
        shown={() => <p>{says}</p>}
        recorded={({ id }) =>
          id ? <a href={to('reports')}>File {id} is issued, and can be downloaded.</a> : 'The proposal is closed.'
        }
      />
    </ActionButton>
  );
  return caller.name === row.proposedBy ? (
    <p class="row">
      {action('withdraw-proposal', 'Withdraw', 'It will have no effect.')}
      <span class="quiet">It is your own, so another operator must approve it.</span>
    </p>
  ) : (
    <p class="row">
      {action('approve', 'Approve', 'It still does what is shown. Both your names will be on its entries.')}
      {action('reject', 'Reject', `It will have no effect. ${row.proposedBy} will see your reason.`, true)}
    </p>
  );
}

function Detail({ row }: { row: ProposalRow }): JSX.Element {
  const { enters } = useAbilities();
  const { status, employeeId, closedBy, closedAt, closedReason } = row;
  const isOnRecord = status === 'approved' || !row.rules.includes('hire');
  return (
    <>
      <Panel title={rulesOf(row)}>
        <Facts
          of={{
            Status: <Status of={status} />,
            About:
              employeeId && isOnRecord ? <a href={to(`employees/${employeeId}`)}>{aboutWhom(row)}</a> : aboutWhom(row),
            'Proposed by': row.proposedBy,
            Proposed: <Stamp of={row.proposedAt} />,
            Reason: row.reason,
            [`${sentence(status)} by`]: closedBy,
            Closed: closedAt && <Stamp of={closedAt} />,
            'Their reason': closedReason,
          }}
        />
      </Panel>
      <Panel title={status === 'approved' ? 'What it changed' : 'What it would change'}>
        <Warnings of={row.warnings} />
        <BeforeAndAfter changes={row.changes} />
        {enters && status === 'pending' && <Decide row={row} />}
      </Panel>
    </>
  );
}

export function ProposalPage({ proposal }: { proposal: string }): JSX.Element {
  const found = useQuery('showProposals', { proposal });
  return (
    <>
      <Heading kind="Proposal" title={`Proposal ${proposal}`}>
        <a href={to('proposals')}>All proposals</a>
      </Heading>
      <Loaded load={found}>
        {({ rows: [row] }) => (row ? <Detail row={row} /> : <Empty>There is no such proposal at this time.</Empty>)}
      </Loaded>
    </>
  );
}
