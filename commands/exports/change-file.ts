import { localDate } from '../../domain/calendar/instants.js';
import { Sealed } from '../../domain/codecs.js';
import { elementColumns } from '../../domain/edb/employee-columns.js';
import { listed } from '../../domain/fields/columns.js';
import { csvLine } from '../../domain/fields/spreadsheet-text.js';
import { employeeSubject } from '../../domain/log/subjects.js';
import { CHANGE_COLUMNS } from '../imports/change-file.js';
import { forEach } from '../queries/everyone.js';
import type { Export } from './export.js';

export const changeFile: Export = {
  summary: 'The Employee Change File, as import changes reads it',
  period: 'optional month',
  secrets: true,
  csv: true,
  *records(making) {
    const { view, period, settings } = making;
    const columns = new Map(listed(elementColumns(view.tables)).map(({ field, name }) => [field, name]));
    yield csvLine(Object.keys(CHANGE_COLUMNS));
    yield* forEach(undefined, making, (employeeId) =>
      view
        .entries(employeeSubject(employeeId), ['EmployeeHired', 'EmployeeChanged'])
        .filter(({ enteredAt }) => localDate(enteredAt, settings.timeZone).startsWith(period))
        .flatMap(({ enteredAt, data }) =>
          Object.entries(data.fields).map(([field, value]) => {
            const plain = Sealed.is(value) ? making.open(value) : value;
            return csvLine([employeeId, columns.get(field) ?? field, plain ?? '*', enteredAt, data.action]);
          }),
        ),
    );
    return {};
  },
};
