import type { JSX } from 'preact';
import type { ComputeSummary } from '../../../domain/rules/compute/compute-summary.js';
import { grouped, label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { Facts, Panel } from './layout.js';
import { Table } from './table.js';

type Totals = Pick<ComputeSummary, 'paid' | 'totals' | 'largestChanges'>;

const GTN_TYPES: Readonly<Record<string, string>> = { R: 'Before tax', D: 'Deduction', C: 'Employer' };

/** In a preview the PARs do not exist yet, so a name leads to the employee's pay. */
export function ControlTotals({
  of: { paid, totals, largestChanges },
  preview,
}: {
  of: Totals;
  preview?: boolean;
}): JSX.Element {
  const gtns = useQuery('showTable', { name: 'gtn' }).value?.rows;
  return (
    <>
      <Facts
        large
        of={{
          Paid: grouped(paid),
          Gross: grouped(totals.gross),
          Deductions: grouped(totals.deductions),
          'Net pay': grouped(totals.net),
          'Employer contributions': grouped(totals.employerContributions),
        }}
      />
      <Panel title="Largest changes in net pay">
        <Table
          name="Largest changes"
          rows={largestChanges}
          empty="Nobody's net pay differs from their last regular pay."
          columns={[
            { title: 'Employee', cell: ({ employeeId }) => employeeId, minor: true },
            {
              title: 'Name',
              cell: ({ name }) => name,
              href: ({ employeeId, par }) => to(`employees/${employeeId}/${par && !preview ? `pars/${par}` : 'pay'}`),
            },
            { title: 'Period before', figure: ({ previousNet }) => previousNet, minor: true },
            { title: 'This period', figure: ({ net }) => net },
            { title: 'Change', figure: ({ change }) => change },
          ]}
        />
      </Panel>
      <div class="columns">
        <div>
          <Panel title="Earnings by DOS">
            <Table
              name="Earnings by DOS"
              rows={totals.byDos}
              columns={[
                { title: 'DOS', cell: ({ dos }) => dos },
                { title: 'Hours', figure: ({ hours }) => hours },
                { title: 'Gross', figure: ({ gross }) => gross },
              ]}
            />
          </Panel>
          <Panel title="Subject grosses">
            <Table
              name="Subject grosses"
              rows={Object.entries(totals.grosses)}
              columns={[
                { title: 'Gross', cell: ([name]) => label(name) },
                { title: 'Amount', figure: ([, amount]) => amount },
              ]}
            />
          </Panel>
        </div>
        <Panel title="Deductions and contributions by GTN">
          <Table
            name="By GTN"
            rows={totals.byGtn}
            columns={[
              { title: 'GTN', cell: ({ gtn }) => `${gtn} ${gtns?.find((row) => row.gtn === gtn)?.name ?? ''}` },
              { title: 'Type', cell: ({ type }) => GTN_TYPES[type] },
              { title: 'Amount', figure: ({ amount }) => amount },
            ]}
          />
        </Panel>
      </div>
    </>
  );
}
