import { figure, name, text, totalled } from '../../domain/forms/reports/form.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import { isEmployed } from '../../domain/records/employee/employment.js';
import { SUB_LOCATIONS } from '../../domain/records/tables/organization-tables.js';
import { rowKey, rowsOf } from '../../domain/records/tables/tables.js';
import { subLocationOf } from '../../domain/records/tables/title-lookup.js';
import { byText } from '../../domain/values/collections.js';
import { people } from '../core/readers/pays.js';
import type { Asking, Report } from './report.js';

const TRANSLATION = { element: 'EDB2009', length: '32' } as const;

function employeesByDepartment(asking: Asking): Map<string, number> {
  const counts = new Map<string, number>();
  for (const { employee } of people(asking)) {
    const { homeDept } = recordOn(employee, asking.month.end).elements;
    if (isEmployed(employee, asking.month)) counts.set(homeDept, (counts.get(homeDept) ?? 0) + 1);
  }
  return counts;
}

/** PPCTR11. Asked for a month or an employee, it leaves out the departments that have nobody to count. */
export const homeDepartments: Report = {
  title: 'Home departments',
  takes: ['month'],
  fields: {
    department: text('Dept', 6),
    name: name('Name', 34),
    subLocation: text('Sub-loc'),
    description: name('Description', 32),
    locationIndicator: text('Ind'),
    employees: totalled(figure('Employees')),
  },
  *rows(asking) {
    const { view, options } = asking;
    const counts = employeesByDepartment(asking);
    for (const row of rowsOf(view.tables, 'departments').sort(byText(({ department }) => department))) {
      const employees = counts.get(row.department) ?? 0;
      if ((options.department ?? row.department) !== row.department) continue;
      if (employees === 0 && (options.month || options.employee)) continue;
      const subLocation = subLocationOf(view.tables, row.department);
      const translated = view
        .tables('code-translations')
        .get(rowKey('code-translations', { ...TRANSLATION, value: subLocation }));
      yield { ...row, subLocation, description: translated?.translation ?? SUB_LOCATIONS[subLocation], employees };
    }
  },
};
