import type { JSX } from 'preact';
import { useQuery } from '../client/loading.js';
import { go, here, param } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Code } from '../parts/code.js';
import { Choice } from '../parts/fields.js';
import { Facts, Panel } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { ALL_PAY } from './employee-pay.js';

const PLAN_00 = ["This year's FWT gross", "Last year's FWT gross"];

function Segments({ id, month }: { id: string; month: string }): JSX.Element {
  const ucrs = useQuery('showUcrs', { employeeId: id, month });
  return (
    <Loaded load={ucrs}>
      {({ rows: [row] }) =>
        row ? (
          <>
            <Facts of={{ 'Months of service credit': row.serviceCredit }} />
            <Table
              name="Segments"
              rows={row.segments.map((segment, index) => ({
                ...segment,
                about: segment.gtn ? (
                  <>
                    Buyback, <Code of={segment.gtn} field="gtn" />
                  </>
                ) : (
                  PLAN_00[index]
                ),
              }))}
              columns={[
                { title: 'Plan', cell: ({ plan }) => plan },
                { title: 'Holds', cell: ({ about = 'Contributions' }) => about, wraps: true },
                { title: 'This month', unit: '$', figure: ({ amount }) => amount },
                { title: 'Year to date', unit: '$', figure: ({ ytd }) => ytd },
              ]}
            />
          </>
        ) : (
          <Empty>No pay counts in {month}.</Empty>
        )
      }
    </Loaded>
  );
}

export function EmployeeUcrs({ id }: { id: string }): JSX.Element {
  const { local } = useSession();
  const pars = useQuery('showPar', { employeeId: id, limit: ALL_PAY, hidden: true });
  return (
    <Loaded load={pars}>
      {({ rows }) => {
        // A correction counts in the month in which it is made.
        const dates = rows.map(({ payType, checkDate, enteredAt }) =>
          ['cancellation', 'overpayment', 'adjustment'].includes(payType) ? local(enteredAt) : checkDate,
        );
        const months = [...new Set(dates.map((date) => date.slice(0, 7)))].sort().reverse();
        const month = months.find((each) => each === param('month')) ?? months[0];
        if (!month) return <Empty>Nothing had been paid by this time.</Empty>;
        return (
          <Panel title="Contribution segments">
            <Choice
              label="Month"
              value={month}
              among={months.map((each) => [each, each])}
              set={(chosen) => go(here({ month: chosen }))}
            />
            <Segments id={id} month={month} />
          </Panel>
        );
      }}
    </Loaded>
  );
}
