import type { JSX } from 'preact';
import { dollars } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { Facts, Panel } from '../parts/layout.js';
import { PAYMENT_COLUMNS } from '../parts/payments.js';
import { Empty, Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { ALL_PAY } from './employee-pay.js';

export function EmployeePayments({ id }: { id: string }): JSX.Element {
  const payments = useQuery('showPayments', { employeeId: id, limit: ALL_PAY });
  const receivables = useQuery('showReceivables', { employeeId: id, settled: true });
  const parColumn = {
    title: 'PAR',
    cell: ({ par }: { par: number }) => `PAR ${par}`,
    href: ({ par }: { par: number }) => to(`employees/${id}/pars/${par}`),
  };
  return (
    <>
      <Panel title="Owed back">
        <Loaded load={receivables}>
          {({ rows: [owed] }) =>
            owed ? (
              <>
                <Facts
                  of={{
                    'Still owed': <b>{dollars(owed.balance)}</b>,
                    Repaid: dollars(owed.repaid),
                    'Written off': dollars(owed.writtenOff),
                    'Repayment plan': owed.plan && `${dollars(owed.plan)} from each regular pay`,
                  }}
                />
                {owed.pars.length > 0 && (
                  <Table
                    name="Receivables"
                    rows={owed.pars}
                    columns={[parColumn, { title: 'Owed', unit: '$', figure: ({ balance }) => balance }]}
                  />
                )}
              </>
            ) : (
              <Empty>This employee has never owed anything back.</Empty>
            )
          }
        </Loaded>
      </Panel>
      <Panel title="Checks and deposits">
        <Loaded load={payments}>
          {({ rows }) => (
            <Table
              name="Payments"
              rows={rows.toReversed()}
              hideBlank
              empty="Nothing had been paid by this time."
              columns={[parColumn, ...PAYMENT_COLUMNS]}
            />
          )}
        </Loaded>
      </Panel>
    </>
  );
}
