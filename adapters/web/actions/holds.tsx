import type { JSX } from 'preact';
import type { Release } from '../../../commands/holds/release.js';
import type { HoldRow } from '../../../commands/queries/show-holds.js';
import { useAbilities } from '../client/abilities.js';
import { sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { go, here, param, to } from '../client/route.js';
import { ActionButton, ConfirmCommand } from '../parts/command-button.js';
import type { Effect } from '../parts/confirm.js';
import { Check } from '../parts/fields.js';
import { Heading, Panel, Stamp } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { pageOf, Table } from '../parts/table.js';

const computesToRun = ({ toRunAgain }: Release): string =>
  toRunAgain
    .map(({ command }) =>
      command.replace(/.*--cycle (\w+) --period-end (\S+)/, 'Run the $1 compute for $2 again to pay it.'),
    )
    .join(' ') || 'The next compute can pay the employee.';

const ReleaseHold = ({ employeeId, hold, cause }: Pick<HoldRow, 'employeeId' | 'hold' | 'cause'>): JSX.Element => (
  <ActionButton small label="Release" title={`Release hold ${hold} on employee ${employeeId}`}>
    <ConfirmCommand<Release & Effect>
      name="release"
      input={{ employeeId, hold: [hold] }}
      verb="Confirm and release"
      needsReason
      shown={(release) => (
        <p>
          Held because: {cause}. For the reason, say what you checked. {computesToRun(release)}
        </p>
      )}
      recorded={computesToRun}
    />
  </ActionButton>
);

function HoldTable(props: {
  rows: readonly HoldRow[];
  page?: { next: string | undefined };
  isOfOne?: boolean;
}): JSX.Element {
  const { corrects } = useAbilities();
  return (
    <Table
      name="Holds"
      {...props}
      empty="Nobody is held."
      hideBlank
      columns={[
        {
          title: 'Employee',
          cell: ({ name, employeeId }) => !props.isOfOne && `${name} ${employeeId}`,
          href: ({ employeeId }) => to(`employees/${employeeId}`),
          wraps: true,
        },
        { title: 'Why', cell: ({ cause }) => sentence(cause), wraps: true },
        { title: 'Since', cell: ({ placedAt }) => <Stamp of={placedAt} />, minor: true },
        {
          title: 'Released',
          cell: ({ releasedBy, reason }) => releasedBy && `By ${releasedBy}: ${reason}`,
          wraps: true,
        },
        { title: 'Action', cell: (row) => corrects && !row.releasedAt && <ReleaseHold key={row.hold} {...row} /> },
      ]}
    />
  );
}

/** Nothing, for someone who is not held. */
export function HoldsOn({ id }: { id: string }): JSX.Element | null {
  const rows = useQuery('showHolds', { employeeId: id }).value?.rows ?? [];
  return rows.length === 0 ? null : (
    <Panel title="Pay is on hold">
      <HoldTable rows={rows} isOfOne />
    </Panel>
  );
}

export function Holds(): JSX.Element {
  const all = param('all');
  const holds = useQuery('showHolds', { all, ...pageOf('Holds') });
  return (
    <>
      <Heading kind="Holds">A check has stopped their pay, until the campus office releases it with a reason.</Heading>
      <div class="panel">
        <Check
          label="Also those released"
          value={all}
          set={(on) => go(here({ all: on, holdsPage: undefined }), true)}
        />
        <Loaded load={holds}>{(page) => <HoldTable rows={page.rows} page={page} />}</Loaded>
      </div>
    </>
  );
}
