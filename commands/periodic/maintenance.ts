import * as E from 'fp-ts/lib/Either.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { DEFERRAL_PLANS, LIMIT_GTNS } from '../../domain/records/tables/gtn-edits.js';
import { ACTIONS } from '../../domain/rules/edits/actions.js';
import { CHANGE_DATE_FIELDS } from '../../domain/rules/limits/deferral-limits.js';
import { dateOf } from '../../domain/values/calendar/dates.js';
import { year as yearColumn } from '../../domain/values/fields/columns.js';
import { refuse } from '../../domain/values/refusal.js';
import { command, type Decision, entryYearOf, type Listing } from '../core/declarations.js';
import { value, yearMonth } from '../core/parameters.js';
import { everyEmployee } from '../core/readers/edb-events.js';

const action = ACTIONS.otherEmployee;

export const maintainMonth = command({
  name: 'maintain month',
  summary: 'Begin a month: those who separated before it leave the 403(b) and 457(b) (PPP130)',
  example: 'maintain month --month 2026-02',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: { month: yearMonth('the month that begins') },
  *decide(
    { month },
    context,
  ): Decision<Listing<Readonly<Record<'employeeId' | 'separationDate' | 'gtn' | 'amount', string>>>> {
    const lines = [];
    for (const [employeeId, { elements, deductions }] of everyEmployee(context, 'Monthly maintenance')) {
      const { separationDate } = elements;
      if (separationDate === undefined || separationDate >= `${month}-01`) continue;
      for (const { gtn, amount } of deductions) {
        if (amount === undefined || !context.atStamp.tables('gtn').get(gtn)?.limit) continue;
        lines.push({ employeeId, separationDate, gtn, amount });
        yield {
          subject: employeeSubject(employeeId),
          type: 'DeductionSet',
          data: { action, gtn, fields: { amount: null } },
        };
      }
    }
    return E.right({ lines, warnings: [] });
  },
});

export const maintainYear = command({
  name: 'maintain year',
  summary:
    "Begin a calendar year: employees' own deferral limits lapse, and their change dates move to January 1 (PPP130)",
  example: 'maintain year --year 2027',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: { year: value('YYYY', 'the year that begins', yearColumn) },
  *decide(
    { year },
    context,
  ): Decision<Listing<Readonly<Record<'employeeId' | 'plan' | 'lapsedLimit', string | undefined>>>> {
    if (Number(year) > entryYearOf(context) + 1)
      return refuse('bad-value', `--year ${year} is more than a year away`, 'give the year that is beginning');
    const newYear = dateOf(Number(year), 1, 1);
    const lines = [];
    for (const [employeeId, employee] of everyEmployee(context, 'Year-end maintenance'))
      for (const plan of DEFERRAL_PLANS) {
        const [gtn, field] = [LIMIT_GTNS[plan], CHANGE_DATE_FIELDS[plan]];
        const [lapsedLimit, changed] = [deductionOf(employee, gtn)?.limit, employee.elements[field]];
        // A record with neither has nothing stored to reset: its limit and date are derived from the year.
        if (changed === undefined ? lapsedLimit === undefined : changed >= newYear) continue;
        lines.push({ employeeId, plan, lapsedLimit });
        const subject = employeeSubject(employeeId);
        if (lapsedLimit !== undefined)
          yield { subject, type: 'DeductionSet', data: { action, gtn, fields: { limit: null } } };
        yield { subject, type: 'EmployeeChanged', data: { action, fields: { [field]: newYear } } };
      }
    return E.right({ lines, warnings: [] });
  },
});
