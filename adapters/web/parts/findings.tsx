import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PayFinding } from '../../../commands/integrity/findings.js';
import type { Verification } from '../../../commands/integrity/verify.js';
import { command } from '../client/api.js';
import { counted, grouped } from '../client/format.js';
import { useAction } from '../client/loading.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Check, Field, Form } from './fields.js';
import { Panel } from './layout.js';
import { Table } from './table.js';
import { Working } from './working.js';

const whatOf = ({ kind, par, file }: PayFinding): string =>
  kind === 'par' ? `PAR ${par}` : kind === 'accounts' ? `An account, at bank file ${file}` : `Bank file ${file}`;

function Acknowledge({ position, done }: { position: number; done: () => void }): JSX.Element {
  const [reason, setReason] = useState('');
  const [wholeCommit, setWholeCommit] = useState('');
  const action = useAction<void>();
  const submit = (): void =>
    action.start(() => command('acknowledge', { position, reason, wholeCommit: Boolean(wholeCommit) }).then(done));
  return (
    <Form submit={submit} disabled={action.busy}>
      <div class="row">
        <Field label={`What was done about the finding at ${position}`} value={reason} set={setReason} required />
        <Check label="And every other finding of its commit" value={wholeCommit} set={setWholeCommit} />
        <button type="submit" class="primary">
          Record the acknowledgement
        </button>
      </div>
      <Working action={action} />
    </Form>
  );
}

/** `again` verifies once more, after an acknowledgement. */
export function Findings({ of, again }: { of: Verification; again: () => void }): JSX.Element | null {
  const { caller } = useSession();
  const [chosen, choose] = useState<number>();
  if (of.findings.length === 0) return null;
  function status({ position, acknowledged }: PayFinding): JSX.Element | string {
    if (acknowledged) return `Acknowledged by ${acknowledged.actor}: ${acknowledged.reason}`;
    if (caller.role !== 'admin') return 'Open';
    return (
      <button type="button" onClick={() => choose(position)}>
        Acknowledge
      </button>
    );
  }
  return (
    <Panel title="Findings">
      <p>
        Money that was not worked out from the log: {counted(of.openFindings, 'open finding')}, and{' '}
        {grouped(of.acknowledgedFindings)} acknowledged. No rebuild clears one.
      </p>
      {chosen !== undefined && <Acknowledge key={chosen} position={chosen} done={again} />}
      <Table
        name="Findings"
        rows={of.findings}
        columns={[
          { title: 'Position', cell: ({ position }) => <a href={to(`entries/${position}`)}>{position}</a> },
          { title: 'Employee', cell: ({ employeeId }) => employeeId ?? '' },
          { title: 'What', cell: whatOf },
          { title: 'Input', cell: ({ input }) => input },
          { title: 'Used', cell: ({ recorded }) => recorded ?? 'None', wraps: true },
          { title: 'The log gives', cell: ({ logged }) => logged ?? 'None', wraps: true },
          { title: 'Status', cell: status, wraps: true },
        ]}
      />
    </Panel>
  );
}

export function Rebuilds({ of: { rebuilds } }: { of: Verification }): JSX.Element | null {
  const { local } = useSession();
  if (rebuilds.length === 0) return null;
  return (
    <Panel title="What rebuilds have found">
      <Table
        name="Rebuilds"
        rows={rebuilds}
        columns={[
          {
            title: 'When',
            cell: ({ position, recordedAt }) => <a href={to(`entries/${position}`)}>{local(recordedAt)}</a>,
          },
          { title: 'By', cell: ({ actor }) => actor },
          {
            title: 'Positions lost',
            cell: ({ lostTail }) => (lostTail ? `${lostTail.from} to ${lostTail.through}` : 'None'),
          },
          { title: 'States that differed', figure: ({ altered }) => altered },
          { title: 'Reason', cell: ({ reason }) => reason ?? '', wraps: true },
        ]}
      />
    </Panel>
  );
}
