import { elementColumns } from '../../domain/records/employee/employee-columns.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { ALWAYS } from '../../domain/values/calendar/dates.js';
import { localDate } from '../../domain/values/calendar/instants.js';
import { Sealed } from '../../domain/values/codecs.js';
import { listed } from '../../domain/values/fields/columns.js';
import { csvLine } from '../../domain/values/fields/spreadsheet-text.js';
import { forEach } from '../core/readers/everyone.js';
import type { Export } from './export.js';

export const changeFile: Export = {
  summary: 'The Employee Change File, as import changes reads it',
  period: 'optional month',
  secrets: true,
  csv: true,
  *records(making) {
    const { view, period, settings } = making;
    const columns = new Map(listed(elementColumns(view.tables)).map(({ field, name }) => [field, name]));
    yield csvLine(['employee_id', 'element', 'value', 'entered_at', 'action']);
    yield* forEach(undefined, making, (employeeId) =>
      view
        .entries(employeeSubject(employeeId), ['EmployeeHired', 'EmployeeChanged'])
        .filter(({ enteredAt }) => localDate(enteredAt, settings.timeZone).startsWith(period))
        .flatMap(({ enteredAt, data }) =>
          Object.entries({
            ...('effective' in data && !data.implied && data.effective !== ALWAYS && { effective: data.effective }),
            ...data.fields,
          }).map(([field, value]) => {
            const plain = Sealed.is(value) ? making.open(value) : value;
            return csvLine([employeeId, columns.get(field) ?? field, plain ?? '*', enteredAt, data.action]);
          }),
        ),
    );
    return {};
  },
};
