import type { JSX } from 'preact';
import type { EmployeeRow } from '../../../commands/queries/show-employee.js';
import { label, shown } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { EffectiveBars } from '../parts/effective-bars.js';
import { Facts, FieldTable, Panel } from '../parts/layout.js';

const factsOf = (fields: object): Record<string, string> =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([field, value]) =>
      typeof value === 'string' ? [[label(field), shown(value)]] : [],
    ),
  );

export function EmployeeRecord({ employee }: { employee: EmployeeRow }): JSX.Element {
  const { employeeId: _id, name: _name, appointments, distributions, bankAccount, ...elements } = employee;
  const gtns = useQuery('showTable', { name: 'gtn' }).value?.rows;
  const changes = (wanted: boolean): object[] =>
    employee.changes.flatMap(({ coming, field, ...change }) =>
      coming === wanted ? { field: field.split('.').map(label).join(' '), ...change } : [],
    );
  const lists: Readonly<Record<string, readonly object[]>> = {
    Employment: employee.employment,
    Absences: employee.absences,
    'Coming changes': changes(true),
    'Earlier changes': changes(false),
    Deductions: employee.deductions.map(({ gtn, ...rest }) => ({
      gtn,
      name: gtns?.find((row) => row.gtn === gtn)?.name,
      ...rest,
    })),
    Orders: employee.orders,
    'Deferral limits': employee.deferralLimits.map(({ plan, year, limit, yearToDate }) => ({
      plan,
      year,
      limit,
      yearToDate,
    })),
    Coverage: employee.coverage,
    'Earlier coverage': employee.formerCoverage,
    Dependents: employee.dependents,
    'FSA elections': employee.fsaElections,
    'Direct deposit': bankAccount ? [bankAccount] : [],
  };
  return (
    <>
      <Panel title="Personal and tax">
        <Facts of={factsOf(elements)} />
      </Panel>
      <Panel title="Appointments and distributions">
        {appointments.length > 0 && <EffectiveBars employee={employee} />}
        <FieldTable
          name="Appointments"
          rows={appointments.map(({ titleSubLocation: _, ...rest }) => rest)}
          empty="No appointments."
        />
        <FieldTable name="Distributions" rows={distributions} empty="No distributions." />
      </Panel>
      <div class="columns">
        {Object.entries(lists)
          .filter(([, rows]) => rows.length > 0)
          .map(([name, rows]) => (
            <Panel title={name}>
              <FieldTable name={name} rows={rows} />
            </Panel>
          ))}
      </div>
    </>
  );
}
