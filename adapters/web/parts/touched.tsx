import type { JSX } from 'preact';
import { label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { Panel, pageOfSubject } from './layout.js';
import { Loaded } from './states.js';
import { pageOf, Table } from './table.js';

/** The employees and tables of the commit that holds a position. */
export function Touched({ position }: { position: number }): JSX.Element {
  const touched = useQuery('showCommit', { position, asOf: undefined, ...pageOf('Touched') });
  return (
    <Panel title="Whom its commit touched">
      <Loaded load={touched}>
        {(page) => (
          <>
            <Table
              name="Touched"
              rows={page.rows}
              page={page}
              empty="No employee and no table."
              columns={[
                {
                  title: 'Of',
                  cell: ({ employeeId, subject }) => employeeId ?? subject.replace(':', ' '),
                  href: ({ subject }) => to(`${pageOfSubject(subject)}/history`),
                },
                { title: 'Name', cell: ({ name }) => name, wraps: true },
                {
                  title: 'Recorded',
                  cell: ({ types }) => types.map(label).join(', '),
                  href: (row) => to(`entries/${row.position}`),
                  wraps: true,
                },
                { title: 'Entries', figure: ({ entries }) => entries },
              ]}
            />
            {page.rows.length > 0 && (
              <p>
                <a href={to('audit/activity', { commit: position })}>See every change that it made</a>
              </p>
            )}
          </>
        )}
      </Loaded>
    </Panel>
  );
}
