import type { JSX } from 'preact';
import { grouped, label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Chart } from '../parts/chart.js';
import { Facts, Panel, Stamp } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { ALL_PAY } from './employee-pay.js';

const BALANCES = { vacation: 'Vacation', sick: 'Sick leave', pto: 'PTO/furlough', comp: 'Comp time' };

export function EmployeeLeave({ id }: { id: string }): JSX.Element {
  const { local } = useSession();
  const leave = useQuery('showLeave', { employeeId: id, limit: ALL_PAY });
  return (
    <Loaded load={leave}>
      {({ rows }) => {
        if (rows.length === 0) return <Empty>No leave had been recorded by this time.</Empty>;
        const series = Object.entries(BALANCES).map(([balance, name]) => ({
          name,
          points: rows.flatMap((row) =>
            row.balance === balance ? { at: local(row.enteredAt).replace(' ', 'T'), value: row.hours } : [],
          ),
        }));
        return (
          <>
            <Facts
              large
              of={Object.fromEntries(
                series.map(({ name, points }) => [`${name} hours`, grouped(points.at(-1)?.value ?? '0')]),
              )}
            />
            <Panel title="Hours over time">
              <Chart
                steps
                name="Leave and furlough hours over time"
                series={series.filter(({ points }) => points.length > 0)}
              />
            </Panel>
            <Panel title="Changes">
              <Table
                name="Leave"
                rows={rows.toReversed()}
                columns={[
                  { title: 'Entered', cell: ({ enteredAt }) => <Stamp of={enteredAt} /> },
                  {
                    title: 'By',
                    cell: ({ par, type }) => (par ? `PAR ${par}` : label(type)),
                    href: ({ par, position }) => to(par ? `employees/${id}/pars/${par}` : `entries/${position}`),
                  },
                  { title: 'Leave', cell: ({ balance }) => BALANCES[balance] },
                  { title: 'Change', unit: 'h', figure: ({ change }) => change },
                  { title: 'Balance', unit: 'h', figure: ({ hours }) => hours },
                ]}
              />
            </Panel>
          </>
        );
      }}
    </Loaded>
  );
}
