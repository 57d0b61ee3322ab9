import type { JSX } from 'preact';
import type { ComputeSummary } from '../../../domain/rules/compute/compute-summary.js';
import { useGlossary } from '../client/codes.js';
import { dollars, grouped, sentence } from '../client/format.js';
import { to } from '../client/route.js';
import { Code } from './code.js';
import { Facts, Panel } from './layout.js';
import { Table } from './table.js';

const GTN_TYPES: Readonly<Record<string, string>> = { R: 'Before tax', D: 'Deduction', C: 'Employer' };

/** In a preview the PARs do not exist yet, so a name leads to the employee's pay. */
export const LargestChanges = ({
  of,
  preview,
}: {
  of: Pick<ComputeSummary, 'largestChanges'>;
  preview?: boolean;
}): JSX.Element => (
  <Table
    name="Largest changes"
    rows={of.largestChanges}
    empty="Nobody's net pay differs from their last regular pay."
    columns={[
      { title: 'Employee', cell: ({ employeeId }) => employeeId, minor: true },
      {
        title: 'Name',
        cell: ({ name }) => name,
        href: ({ employeeId, par }) => to(`employees/${employeeId}/${par && !preview ? `pars/${par}` : 'pay'}`),
      },
      { title: 'Period before', unit: '$', figure: ({ previousNet }) => previousNet, minor: true },
      { title: 'This period', unit: '$', figure: ({ net }) => net },
      { title: 'Change', unit: '$', figure: ({ change }) => change },
    ]}
  />
);

function Breakdown({ totals }: Pick<ComputeSummary, 'totals'>): JSX.Element {
  const glossary = useGlossary();
  const grossName = (name: string): string =>
    sentence(glossary.meaningOf({ kind: 'balances', field: 'balance' }, name) ?? name);
  return (
    <div class="columns">
      <div>
        <Panel title="Earnings by kind of pay">
          <Table
            name="Earnings by DOS"
            rows={totals.byDos}
            columns={[
              { title: 'DOS', cell: ({ dos }) => <Code of={dos} field="dos" />, wraps: true },
              { title: 'Hours', figure: ({ hours }) => hours },
              { title: 'Gross', unit: '$', figure: ({ gross }) => gross },
            ]}
          />
        </Panel>
        <Panel title="Subject grosses">
          <Table
            name="Subject grosses"
            rows={Object.entries(totals.grosses)}
            columns={[
              { title: 'Gross', cell: ([name]) => grossName(name), wraps: true },
              { title: 'Amount', unit: '$', figure: ([, amount]) => amount },
            ]}
          />
        </Panel>
      </div>
      <Panel title="Deductions and contributions">
        <Table
          name="By GTN"
          rows={totals.byGtn}
          columns={[
            { title: 'GTN', cell: ({ gtn }) => <Code of={gtn} field="gtn" />, wraps: true },
            { title: 'Type', cell: ({ type }) => GTN_TYPES[type] },
            { title: 'Amount', unit: '$', figure: ({ amount }) => amount },
          ]}
        />
      </Panel>
    </div>
  );
}

/** `children` stand between the totals and their breakdown. */
export const ControlTotals = ({
  of: { paid, totals },
  folded,
  children,
}: {
  of: Pick<ComputeSummary, 'paid' | 'totals'>;
  folded?: boolean;
  children?: JSX.Element;
}): JSX.Element => (
  <>
    <Facts
      large
      of={{
        Employees: grouped(paid),
        Gross: dollars(totals.gross),
        Deductions: dollars(totals.deductions),
        'Net pay': dollars(totals.net),
        'Employer contributions': dollars(totals.employerContributions),
      }}
    />
    {children}
    {folded ? (
      <details>
        <summary>Totals by kind of pay and by deduction</summary>
        <Breakdown totals={totals} />
      </details>
    ) : (
      <Breakdown totals={totals} />
    )}
  </>
);
