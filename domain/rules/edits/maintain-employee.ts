import type { Employee } from '../../records/employee/record.js';
import { checkTitle, lookUp } from '../../records/employee/references.js';
import type { Columns } from '../../values/fields/columns.js';
import { newRow } from '../../values/fields/patches.js';
import { employeeAction } from './actions.js';
import type { Maintain } from './maintenance.js';
import { changesBesideSecrets, withSecretsSealed } from './secrets.js';

export const maintainEmployee =
  (columns: Columns): Maintain<Employee | undefined> =>
  (change, standing) => {
    const { employee, secrets, findings } = standing;
    const changes = employee
      ? changesBesideSecrets(employee.elements, change.values, secrets)
      : newRow(change, columns, `employee ${standing.employeeId}`, findings.faults);
    const { homeDept } = changes;
    if (homeDept && lookUp(standing, 'departments', homeDept, change.at('home_dept')))
      // The home department decides the sub-location of every appointment that names none.
      for (const { title, department } of employee?.appointments ?? [])
        if (department === undefined) checkTitle(standing, title, homeDept, change.at('home_dept'));
    if (Object.keys(changes).length === 0) return [];
    const fields = withSecretsSealed(changes, columns, secrets);
    const action = change.action ?? employeeAction(employee, changes);
    return [{ type: employee ? 'EmployeeChanged' : 'EmployeeHired', data: { action, fields } }];
  };
