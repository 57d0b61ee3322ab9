import { employeeAfter } from '../../records/employee/apply.js';
import { employmentsOf } from '../../records/employee/employment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { Employee } from '../../records/employee/record.js';
import { checkTitle, lookUp } from '../../records/employee/references.js';
import { EMPLOYEE_TERMS } from '../../records/employee/timelines.js';
import { ALWAYS, IsoDate, spanText } from '../../values/calendar/dates.js';
import type { Columns } from '../../values/fields/columns.js';
import { changesTo, newRow } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import { CHANGE_DATE_FIELDS } from '../limits/deferral-limits.js';
import { employeeAction } from './actions.js';
import type { Datable, DatedPatch } from './dating.js';
import { datedPatches, withoutEffective } from './dating.js';
import type { Change, Maintain, Standing } from './maintenance.js';
import { secretFieldsOf, withSecretsSealed } from './secrets.js';

const TIMELESS = ['hireDate', 'separationDate', 'birthDate', ...Object.values(CHANGE_DATE_FIELDS)];

const spansText = (employee: Employee): string => employmentsOf(employee).map(spanText).join(', and ');

/** A rehire clears the separation by itself, and a separation that an earlier span already has is no change. */
function withEmploymentRead(values: Patch, change: Change, { employee, findings }: Standing): Patch {
  const { hireDate, separationDate, ...rest } = values;
  if (hireDate === undefined && separationDate === undefined) return values;
  const dates = changesTo(employee.elements, {
    ...(hireDate && { hireDate }),
    ...(separationDate !== undefined && { separationDate }),
  });
  const after = employeeAfter(employee, { type: 'EmployeeChanged', data: { action: '', fields: dates } });
  if (spansText(after) === spansText(employee)) return rest;
  const formerOf = ({ formerEmployment = [] }: Employee): string => formerEmployment.map(spanText).join();
  const isJoined = employmentsOf(after).length < employmentsOf(employee).length && !after.elements.separationDate;
  if (formerOf(after) !== formerOf(employee))
    findings.warn(
      change.at(dates.hireDate ? 'hire_date' : 'separation_date'),
      `the employment is now ${spansText(after)}`,
      isJoined
        ? 'the days between the employments will be paid; to take back a rehire, give the earlier separation_date too'
        : 'none, if that is what happened',
    );
  const isCleared = employee.elements.separationDate && !after.elements.separationDate && !dates.separationDate;
  return { ...rest, ...dates, ...(isCleared && { separationDate: null }) };
}

function patchesOf(columns: Columns, change: Change, standing: Standing): DatedPatch[] {
  const [given, effective] = withoutEffective(change.values);
  const values = withEmploymentRead(given, change, standing);
  const { hireDate, separationDate } = values;
  const line: Datable = {
    prefix: '',
    begin: employmentsOf(standing.employee)[0]?.begin ?? ALWAYS,
    lineIn: ({ elements }) => elements,
    terms: EMPLOYEE_TERMS,
    isTimeless: (field) => TIMELESS.includes(field) || secretFieldsOf(columns).includes(field),
    termsFrom:
      IsoDate.is(hireDate) && separationDate === null && hireDate > (standing.employee.elements.separationDate ?? '~')
        ? hireDate
        : undefined,
  };
  return datedPatches(values, effective, line, change, standing);
}

export const maintainEmployee =
  (columns: Columns): Maintain<Employee | undefined> =>
  (change, standing) => {
    const { employee, secrets, findings } = standing;
    const patches = employee
      ? patchesOf(columns, change, { ...standing, employee })
      : [{ fields: newRow(change, columns, `employee ${standing.employeeId}`, findings.faults) }];
    return patches.flatMap(({ fields: changes, ...dating }): EdbEvent[] => {
      const { homeDept } = changes;
      if (homeDept && lookUp(standing, 'departments', homeDept, change.at('home_dept')))
        // The home department decides the sub-location of every appointment that names none.
        for (const { title, department } of employee?.appointments ?? [])
          if (department === undefined) checkTitle(standing, title, homeDept, change.at('home_dept'));
      if (Object.keys(changes).length === 0) return [];
      const data = {
        action: change.action ?? employeeAction(employee, changes),
        fields: withSecretsSealed(changes, columns, secrets),
        ...dating,
      };
      return [{ type: employee ? 'EmployeeChanged' : 'EmployeeHired', data }];
    });
  };
