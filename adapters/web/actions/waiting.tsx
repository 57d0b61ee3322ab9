import type { JSX } from 'preact';
import type { WaitingRow } from '../../../commands/core/readers/waiting.js';
import type { Withdrawn } from '../../../commands/pay/withdraw.js';
import { useAbilities } from '../client/abilities.js';
import { counted } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { asPercent, Code } from '../parts/code.js';
import { ActionButton, ConfirmCommand } from '../parts/command-button.js';
import type { Effect } from '../parts/confirm.js';
import { Heading, Panel } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { type Column, pageOf, Table } from '../parts/table.js';
import { RushCheck } from './par-actions.js';

const EMPLOYEE: Column<WaitingRow> = {
  title: 'Employee',
  cell: ({ employeeId }) => employeeId,
  href: ({ employeeId }) => to(`employees/${employeeId}/pay`),
};

const COLUMNS: readonly Column<WaitingRow>[] = [
  {
    title: 'Kind',
    cell: ({ code, retro }) => (retro ? 'Retro' : <Code of={code} field="code" kind="time" />),
    wraps: true,
  },
  {
    title: 'Of',
    cell: ({ dos, gtn }) => (dos ?? gtn) && <Code of={dos ?? gtn} field={dos ? 'dos' : 'gtn'} />,
    wraps: true,
    minor: true,
  },
  { title: 'Period end', cell: ({ periodEnd }) => periodEnd, minor: true },
  { title: 'Worked on', cell: ({ workedOn }) => workedOn, minor: true },
  { title: 'Cycle', cell: ({ cycle }) => cycle, minor: true },
  { title: 'Batch', cell: ({ batch }) => batch, minor: true },
  { title: 'Hours', figure: ({ hours }) => hours },
  { title: 'Share of full time', cell: ({ percent }) => percent && asPercent(percent), minor: true },
  { title: 'Amount', figure: ({ amount }) => amount },
];

const Withdraw = ({ label, title, input }: { label: string; title: string; input: object }): JSX.Element => (
  <ActionButton small label={label} title={title}>
    <ConfirmCommand<Withdrawn & Effect>
      name="withdraw"
      input={input}
      verb="Confirm and withdraw"
      needsReason
      shown={({ withdrawn }) => (
        <>
          <p>{counted(withdrawn.length, 'transaction')} will not be paid.</p>
          <Table name="To withdraw" rows={withdrawn} fixedOrder hideBlank columns={[EMPLOYEE, ...COLUMNS]} />
        </>
      )}
      recorded={({ withdrawn }) => `${counted(withdrawn.length, 'transaction')} withdrawn.`}
    />
  </ActionButton>
);

function WaitingTable({ id }: { id?: string }): JSX.Element {
  const waiting = useQuery('showWaiting', { employeeId: id, ...pageOf('Waiting') });
  const { enters, corrects } = useAbilities();
  // A department withdraws only what came in a time file, whose batch is a number.
  const mayWithdraw = ({ batch }: WaitingRow): boolean => corrects || (enters && /^\d+$/.test(batch));
  const actions = ({ transaction, batch }: WaitingRow): JSX.Element => (
    <span class="pair" key={transaction}>
      <Withdraw label="Withdraw" title={`Withdraw transaction ${transaction}`} input={{ transaction: [transaction] }} />
      {!id && <Withdraw label="Whole batch" title={`Withdraw the whole batch ${batch}`} input={{ batch }} />}
    </span>
  );
  return (
    <Loaded load={waiting}>
      {(page) => (
        <Table
          name="Waiting"
          rows={page.rows}
          page={page}
          empty="Nothing is waiting to be paid."
          hideBlank
          columns={[
            ...(id ? [] : [EMPLOYEE]),
            ...COLUMNS,
            { title: 'Action', cell: (row) => mayWithdraw(row) && actions(row) },
          ]}
        />
      )}
    </Loaded>
  );
}

export const WaitingFor = ({ id }: { id: string }): JSX.Element => (
  <Panel title="Waiting for a compute">
    <WaitingTable id={id} />
    {useAbilities().corrects && (
      <div class="row actions">
        <RushCheck employeeId={id} />
      </div>
    )}
  </Panel>
);

export const Waiting = (): JSX.Element => (
  <>
    <Heading kind="Waiting time">Time, other pay and retro that no compute has paid yet.</Heading>
    <div class="panel">
      <WaitingTable />
    </div>
  </>
);
