import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { EmployeeRow } from '../../../commands/queries/show-employee.js';
import { useAbilities } from '../client/abilities.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { type ColumnsByKind, useColumns } from '../forms/columns.js';
import { TaskForm } from '../forms/task-form.js';
import { HIRE, TASKS } from '../forms/tasks.js';
import { TimeGrid } from '../forms/time-grid.js';
import { Heading } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/states.js';

interface EnteringProps {
  readonly kinds: readonly string[];
  /** `again` starts the form afresh. */
  children(columns: ColumnsByKind, again: () => void): ComponentChildren;
}

function Entering({ kinds, children }: EnteringProps): JSX.Element {
  const [session, { enters }, columns] = [useSession(), useAbilities(), useColumns(kinds)];
  const [round, setRound] = useState(0);
  if (!session.mayLoad) return <Empty>This needs an operator's token.</Empty>;
  if (!enters) return <Empty>Changes are entered in the present. Return there to make one.</Empty>;
  return (
    <Loaded load={columns}>{(loaded) => <div key={round}>{children(loaded, () => setRound(round + 1))}</div>}</Loaded>
  );
}

export const Hire = (): JSX.Element => (
  <>
    <Heading kind={HIRE.name}>{HIRE.about}</Heading>
    <Entering kinds={HIRE.kinds}>
      {(columns, again) => <TaskForm task={HIRE} columns={columns} again={again} />}
    </Entering>
  </>
);

export const TimeSheet = (): JSX.Element => (
  <>
    <Heading kind="Time sheet">
      Type the rows, or copy them in a spreadsheet and paste into the first cell. If you copy the header too, the
      columns can be in any order.
    </Heading>
    <Entering kinds={['time']}>{({ time = [] }, again) => <TimeGrid columns={time} again={again} />}</Entering>
  </>
);

export function EmployeeChange({ employee, task: name }: { employee: EmployeeRow; task: string }): JSX.Element {
  // It is kept, or recording the rehire would take its own form away.
  const [likeliest] = useState(employee.separationDate ? 'rehire' : 'job');
  const chosen = name || likeliest;
  const task = Object.hasOwn(TASKS, chosen) ? TASKS[chosen] : undefined;
  return (
    <>
      <nav class="tasks" aria-label="Kinds of change">
        {Object.entries(TASKS)
          .filter(([, { offered }]) => offered?.(employee) ?? true)
          .map(([own, each]) => (
            <a
              href={to(`employees/${employee.employeeId}/change/${own}`)}
              aria-current={own === chosen ? 'page' : undefined}
            >
              {each.name}
            </a>
          ))}
      </nav>
      {task ? (
        <>
          <p>{task.about}</p>
          <Entering key={chosen} kinds={task.kinds}>
            {(columns, again) => <TaskForm task={task} columns={columns} employee={employee} again={again} />}
          </Entering>
        </>
      ) : (
        <Empty>Choose a kind of change.</Empty>
      )}
    </>
  );
}
