import type { JSX } from 'preact';
import type { DatedChange, EmployeeRow } from '../../../commands/queries/show-employee.js';
import { label } from '../client/format.js';
import { Badge } from '../parts/badge.js';
import { changeColumns } from '../parts/change-columns.js';
import { Value } from '../parts/code.js';
import { EffectiveBars } from '../parts/effective-bars.js';
import { FieldTable } from '../parts/field-table.js';
import { Facts, Panel } from '../parts/layout.js';
import { Table } from '../parts/table.js';

const factsOf = (fields: object): Record<string, JSX.Element> =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([field, value]) =>
      typeof value === 'string' ? [[label(field), <Value of={value} kind="employees" field={field} />]] : [],
    ),
  );

const DatedChanges = ({ changes }: { changes: readonly DatedChange[] }): JSX.Element => (
  <Table
    name="Dated changes"
    rows={changes.toReversed()}
    columns={[
      {
        title: 'Effective',
        cell: ({ effective, coming }) => (
          <>
            {effective} {coming && <Badge tone="note">Coming</Badge>}
          </>
        ),
      },
      ...changeColumns(),
    ]}
  />
);

export function EmployeeRecord({ employee }: { employee: EmployeeRow }): JSX.Element {
  const { employeeId: _id, name: _name, appointments, distributions, bankAccount, ...elements } = employee;
  const limits = employee.deferralLimits.map(({ plan, year, limit, yearToDate }) => ({
    plan: plan.replace('b', '(b)'),
    year,
    limit,
    yearToDate,
  }));
  const lists: readonly (readonly [name: string, kind: string, rows: readonly object[]])[] = [
    ['Deductions', 'deductions', employee.deductions],
    ['Deferral limits, in dollars', '', limits],
    ['Orders', 'orders', employee.orders],
    ['Direct deposit', 'bank', bankAccount ? [bankAccount] : []],
    ['Coverage', 'coverage', employee.coverage],
    ['Earlier coverage', 'coverage', employee.formerCoverage],
    ['Dependents', 'dependents', employee.dependents],
    ['FSA elections', 'fsa', employee.fsaElections],
    ['Absences', 'absences', employee.absences],
    ['Employment', '', employee.employment.length > 1 ? employee.employment : []],
  ];
  return (
    <>
      <Panel title="Personal and tax">
        <Facts of={factsOf(elements)} />
      </Panel>
      <Panel title="Appointments and distributions">
        {appointments.length > 0 && <EffectiveBars employee={employee} />}
        <FieldTable
          name="Appointments"
          kind="appointments"
          rows={appointments.map(({ titleSubLocation: _, titleName, ...rest }) => ({
            ...rest,
            title: `${rest.title} ${titleName ?? ''}`,
          }))}
          empty="No appointments."
        />
        <FieldTable name="Distributions" kind="distributions" rows={distributions} empty="No distributions." />
      </Panel>
      {employee.changes.length > 0 && (
        <Panel title="Dated changes">
          <DatedChanges changes={employee.changes} />
        </Panel>
      )}
      <div class="packed">
        {lists
          .filter(([, , rows]) => rows.length > 0)
          .map(([name, kind, rows]) => (
            <Panel title={name}>
              <FieldTable name={name} kind={kind} rows={rows} />
            </Panel>
          ))}
      </div>
    </>
  );
}
