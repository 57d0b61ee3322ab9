import type { JSX } from 'preact';
import { HoldsOn } from '../actions/holds.js';
import { WaitingFor } from '../actions/waiting.js';
import { useAbilities } from '../client/abilities.js';
import { useQuery } from '../client/loading.js';
import { time } from '../client/route.js';
import { Badge } from '../parts/badge.js';
import { Code } from '../parts/code.js';
import { Heading, Tabs } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/states.js';
import { Compare } from './compare.js';
import { EmployeeLeave } from './employee-leave.js';
import { EmployeePay } from './employee-pay.js';
import { EmployeePayments } from './employee-payments.js';
import { EmployeeRecord } from './employee-record.js';
import { EmployeeUcrs } from './employee-ucrs.js';
import { EmployeeChange } from './enter.js';
import { History } from './history.js';
import { Par } from './par.js';

const TABS = {
  record: 'Record',
  pay: 'Pay',
  payments: 'Payments and debts',
  leave: 'Leave and furlough',
  ucrs: 'UCRS',
  history: 'History',
  compare: 'Compare',
};

export function Employee({
  id,
  tab = 'record',
  par = '',
}: {
  id: string;
  tab?: string | undefined;
  par?: string | undefined;
}): JSX.Element {
  const employee = useQuery('showEmployee', { employeeId: id });
  const [record] = employee.value?.rows ?? [];
  const isHeld = Boolean(useQuery('showHolds', { employeeId: id }).value?.rows.length);
  const { asOf, knownAt } = time();
  const tabs = useAbilities().enters ? { ...TABS, change: 'Make a change' } : TABS;
  const sections: Readonly<Record<string, JSX.Element>> = {
    pay: (
      <>
        <WaitingFor id={id} />
        <EmployeePay id={id} />
      </>
    ),
    payments: <EmployeePayments id={id} />,
    pars: <Par key={par} id={id} par={par} />,
    leave: <EmployeeLeave id={id} />,
    ucrs: <EmployeeUcrs id={id} />,
    history: <History subject={`employee:${id}`} />,
    compare: <Compare subject={`employee:${id}`} />,
    ...(record && { change: <EmployeeChange employee={record} task={par} /> }),
  };
  return (
    <>
      <Heading kind="Employee" title={record?.name ?? `Employee ${id}`}>
        {record ? (
          <>
            {id} · <Code of={record.homeDept} field="homeDept" /> · <Code of={record.paySchedule} field="paySchedule" />{' '}
            {record.separationDate && <Badge>Last day {record.separationDate}</Badge>}{' '}
            {isHeld && <Badge tone="bad">On hold</Badge>}
          </>
        ) : (
          '\u00A0'
        )}
      </Heading>
      <HoldsOn id={id} />
      <Tabs base={`employees/${id}`} tabs={tabs} chosen={tab === 'pars' ? 'pay' : tab} />
      {Object.hasOwn(sections, tab) ? (
        sections[tab]
      ) : (
        <Loaded load={employee}>
          {() =>
            record ? (
              <EmployeeRecord employee={record} />
            ) : (
              <Empty>
                {asOf || knownAt
                  ? 'There was no record of this employee at that time.'
                  : 'There is no such employee among those you may see.'}
              </Empty>
            )
          }
        </Loaded>
      )}
    </>
  );
}
