import type { JSX } from 'preact';
import type { ParRow } from '../../../commands/core/readers/pars.js';
import { byText } from '../../../domain/values/collections.js';
import { sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { Badge } from '../parts/badge.js';
import { Chart, type Series } from '../parts/chart.js';
import { Code } from '../parts/code.js';
import { Panel } from '../parts/layout.js';
import { ParBadges } from '../parts/payments.js';
import { Empty, Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';

/** More than a working life of biweekly pay. */
export const ALL_PAY = 10_000;

function seriesOf(pars: readonly ParRow[]): Series[] {
  const cancelled = new Set(pars.map(({ cancels }) => cancels));
  const paid = pars
    .filter(
      ({ payType, controlNumber }) =>
        ['current', 'rush', 'hand-drawn'].includes(payType) && !cancelled.has(controlNumber),
    )
    .sort(byText(({ checkDate }) => checkDate));
  return [
    { name: 'Gross', points: paid.map(({ checkDate: at, grosses }) => ({ at, value: grosses.total })) },
    { name: 'Net', points: paid.map(({ checkDate: at, net: value }) => ({ at, value })) },
  ];
}

export function EmployeePay({ id }: { id: string }): JSX.Element {
  const pars = useQuery('showPar', { employeeId: id, limit: ALL_PAY, hidden: true });
  const explained = (figure: string) => (par: ParRow) => to(`employees/${id}/pars/${par.controlNumber}`, { figure });
  return (
    <Loaded load={pars}>
      {({ rows }) =>
        rows.length === 0 ? (
          <Empty>Nothing had been paid by this time.</Empty>
        ) : (
          <>
            <Panel title="Gross and net of each check, in dollars">
              <Chart name="Gross and net pay by check date" series={seriesOf(rows)} />
            </Panel>
            <Panel title="Payroll audit records">
              <Table
                name="Pay"
                rows={rows.toReversed()}
                columns={[
                  {
                    title: 'PAR',
                    cell: ({ controlNumber, hidden }) => (
                      <>
                        PAR {controlNumber} {hidden && <Badge tone="warn">Hidden from inquiry</Badge>}
                      </>
                    ),
                    href: explained('net'),
                  },
                  {
                    title: 'Type',
                    cell: (par) => (
                      <>
                        {!par.cancels && sentence(par.payType)} <ParBadges par={par} among={rows} />
                      </>
                    ),
                    sortBy: ({ payType }) => payType,
                    wraps: true,
                  },
                  { title: 'Cycle', cell: ({ cycle }) => <Code of={cycle} field="cycle" />, minor: true },
                  { title: 'Period end', cell: ({ periodEnd }) => periodEnd, minor: true },
                  { title: 'Check date', cell: ({ checkDate }) => checkDate },
                  {
                    title: 'Gross',
                    unit: '$',
                    figure: ({ grosses }) => grosses.total,
                    href: explained('grosses.total'),
                    minor: true,
                  },
                  {
                    title: 'Federal taxable',
                    unit: '$',
                    figure: ({ grosses }) => grosses.fwt,
                    href: explained('grosses.fwt'),
                    minor: true,
                  },
                  { title: 'Net', unit: '$', figure: ({ net }) => net, href: explained('net') },
                ]}
              />
            </Panel>
          </>
        )
      }
    </Loaded>
  );
}
