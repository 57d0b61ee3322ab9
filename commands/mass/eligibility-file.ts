import * as E from 'fp-ts/lib/Either.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { rejectUnknownEmployee } from '../../domain/records/employee/references.js';
import { Findings } from '../../domain/records/tables/findings.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { about, type FileColumns, key, text } from '../../domain/values/fields/columns.js';
import { oneRowPerKey } from '../../domain/values/fields/rows.js';
import { type Outcome, refuse, refuseRows } from '../../domain/values/refusal.js';
import type { CommandContext } from '../core/declarations.js';
import { type Input, isoDate, output, positional, sheet } from '../core/parameters.js';
import { readTable } from '../core/readers/read-table.js';

export const ELIGIBILITY_COLUMNS = {
  employee_id: about('An employee who is eligible', key(employeeId)),
  name: about('For whoever reads the file; it is not used', text()),
} as const satisfies FileColumns;

/** What the lump sum and the recoupment both take. */
export const OVER_A_WINDOW = {
  file: positional(sheet('the eligibility file: an employee_id to a row')),
  from: isoDate('the first period end to count'),
  to: isoDate('the last period end to count'),
  out: output('write the tab-delimited file here'),
  costing: output('write the costing file here'),
};

export function eligibleEmployees(
  { file, from, to }: Input<typeof OVER_A_WINDOW>,
  context: CommandContext,
): Outcome<[EmployeeId, Employee][]> {
  if (from > to) return refuse('bad-value', `--from ${from} is after --to ${to}`, 'swap them');
  const findings = new Findings(context.atStamp.tables);
  const { rows, placeOf } = readTable(file, ELIGIBILITY_COLUMNS, context, findings.faults);
  const eligible = oneRowPerKey(rows, ELIGIBILITY_COLUMNS, findings.faults).flatMap(
    ({ row, values }): [EmployeeId, Employee][] => {
      const employee = context.current.employee(values.employeeId);
      if (!employee) rejectUnknownEmployee(findings, placeOf(row, 'employee_id'));
      return employee ? [[values.employeeId, employee]] : [];
    },
  );
  return findings.faults.length > 0 ? refuseRows(file.name, findings.faults) : E.right(eligible);
}
