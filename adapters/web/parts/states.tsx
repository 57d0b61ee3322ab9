import type { ComponentChildren, JSX } from 'preact';
import type { Fault } from '../../../domain/values/refusal.js';
import { type Problem, Proposed } from '../client/api.js';
import { sentence } from '../client/format.js';
import type { Load } from '../client/loading.js';
import { to } from '../client/route.js';
import { Badge } from './badge.js';
import { Table } from './table.js';

export const Empty = ({ children }: { children: ComponentChildren }): JSX.Element => <p class="empty">{children}</p>;

export const Faults = ({ name, faults }: { name: string; faults: readonly Fault[] }): JSX.Element => (
  <Table
    name={name}
    rows={faults}
    hideBlank
    columns={[
      { title: 'Row', figure: ({ row }) => row },
      { title: 'Column', cell: ({ column }) => column },
      { title: 'Value', cell: ({ value }) => value },
      {
        title: 'Employee',
        cell: ({ employeeId }) => employeeId,
        href: ({ employeeId }) => to(`employees/${employeeId}`),
      },
      { title: 'Message', cell: ({ message }) => message },
      {
        title: 'Cause',
        cell: ({ cause, hold }) => (
          <>
            {hold && <Badge tone="bad">Held</Badge>} {sentence(cause)}
          </>
        ),
        wraps: true,
      },
      { title: 'Remedy', cell: ({ remedy }) => sentence(remedy), wraps: true },
    ]}
  />
);

const AwaitingApproval = ({ proposal }: { proposal: number }): JSX.Element => (
  <p class="notice warn" role="status">
    <strong>Proposed, and not done yet.</strong> This needs a second person. It is proposal {proposal}, and has no
    effect until another operator approves it. <a href={to('proposals')}>See the proposals</a>
  </p>
);

/** Why a request had no effect. */
export const Refused = ({ problem, retry }: { problem: Problem; retry?: () => void }): JSX.Element =>
  problem instanceof Proposed ? (
    <AwaitingApproval proposal={problem.proposal} />
  ) : (
    <>
      <p class="notice bad" role="alert">
        <strong>{sentence(problem.message)}.</strong> {sentence(problem.remedy)}.{' '}
        {retry && (problem.status === 0 || problem.status >= 429) && (
          <button type="button" onClick={retry}>
            Try again
          </button>
        )}
      </p>
      {problem.faults.length > 0 && <Faults name="Faults" faults={problem.faults} />}
    </>
  );

export function Loaded<T>({
  load,
  children,
}: {
  load: Load<T>;
  children: (value: T) => ComponentChildren;
}): JSX.Element {
  const { value, problem, busy, retry } = load;
  return (
    <div aria-busy={busy} class={busy && value !== undefined ? 'stale' : undefined}>
      {value !== undefined ? (
        children(value)
      ) : problem && !busy ? (
        <Refused problem={problem} retry={retry} />
      ) : (
        <p class="empty" role="status">
          Loading…
        </p>
      )}
    </div>
  );
}
