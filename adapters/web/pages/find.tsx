import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useQuery } from '../client/loading.js';
import { go, here, param, to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Code } from '../parts/code.js';
import { Heading } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { pageOf, Table } from '../parts/table.js';

export function EmployeeList(): JSX.Element {
  const department = useSession().caller.departments?.join(',');
  const text = param('find')?.trim();
  const found = useQuery('find', { text, department, ...pageOf('Employees') });
  // Enter is often pressed before the answer has come, so it waits in the URL.
  useLayoutEffect(() => {
    if (!param('open') || found.busy || !found.value) return;
    const [first] = found.value.rows;
    go(here({ open: undefined }), true);
    if (first) go(to(`employees/${first.employeeId}`));
  });
  return (
    <Loaded load={found}>
      {(page) => (
        <Table
          name="Employees"
          rows={page.rows}
          page={page}
          empty={text ? 'Nobody matches at this time.' : 'Nobody is on record at this time.'}
          columns={[
            { title: 'Name', cell: ({ name }) => name, href: ({ employeeId }) => to(`employees/${employeeId}`) },
            { title: 'Id', cell: ({ employeeId }) => employeeId },
            {
              title: 'Home department',
              cell: ({ homeDept, department: name }) => `${homeDept} ${name ?? ''}`,
              wraps: true,
            },
            { title: 'Title', cell: ({ title }) => title, minor: true },
            {
              title: 'Schedule',
              cell: ({ paySchedule }) => <Code of={paySchedule} field="paySchedule" />,
              minor: true,
            },
            { title: 'Hired', cell: ({ hireDate }) => hireDate, minor: true },
            { title: 'Separated', cell: ({ separationDate }) => separationDate, minor: true },
          ]}
        />
      )}
    </Loaded>
  );
}

export function Find(): JSX.Element {
  const text = param('find')?.trim();
  return (
    <>
      <Heading kind="Employees">
        {text
          ? `Matching “${text}”`
          : 'Search by name, id or department, and choose a time to see any record as it stood.'}
      </Heading>
      <div class="panel">
        <EmployeeList />
      </div>
    </>
  );
}
