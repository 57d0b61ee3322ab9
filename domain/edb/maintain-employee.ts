import { Sealed } from '../codecs.js';
import { derived } from '../collections.js';
import { type Columns, fieldOf } from '../fields/columns.js';
import { changesTo, newRow } from '../fields/patches.js';
import type { Patch } from '../fields/rows.js';
import { employeeAction } from './actions.js';
import type { Maintain, Secrets } from './maintenance.js';
import type { Employee } from './record.js';
import { checkTitle, lookUp } from './references.js';

export const elementChanges = (employee: Employee, values: Patch, secrets: Secrets): Patch =>
  changesTo(employee.elements, values, (stored, given) =>
    given !== null && Sealed.is(stored) ? secrets.matches(stored, given) : stored === given,
  );

export const maintainEmployee = derived((columns: Columns): Maintain<Employee | undefined> => {
  const secretFields = new Set(
    Object.keys(columns)
      .filter((name) => columns[name]?.secret)
      .map(fieldOf),
  );
  return (change, standing) => {
    const { employee, secrets, findings } = standing;
    const changes = employee
      ? elementChanges(employee, change.values, secrets)
      : newRow(change, columns, `employee ${standing.employeeId}`, findings.faults);
    const { homeDept } = changes;
    if (homeDept && lookUp(standing, 'departments', homeDept, change.at('home_dept')))
      // The home department decides the sub-location of every appointment that names none.
      for (const { title, department } of employee?.appointments ?? [])
        if (department === undefined) checkTitle(standing, title, homeDept, change.at('home_dept'));
    if (Object.keys(changes).length === 0) return [];
    const fields = Object.fromEntries(
      Object.entries(changes).map(([field, value]) => [
        field,
        value !== null && secretFields.has(field) ? secrets.seal(value) : value,
      ]),
    );
    const action = change.action ?? employeeAction(employee, changes);
    return [{ type: employee ? 'EmployeeChanged' : 'EmployeeHired', data: { action, fields } }];
  };
});
