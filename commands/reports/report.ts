import * as E from 'fp-ts/lib/Either.js';
import type { Form } from '../../domain/forms/reports/form.js';
import type { Month } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { departmentCode } from '../../domain/values/fields/codes.js';
import { textual } from '../../domain/values/fields/columns.js';
import { complain } from '../../domain/values/refusal.js';
import type { QueryContext } from '../core/declarations.js';
import { choice, employee, type Input, isoDate, number, optional, time, toggle, value } from '../core/parameters.js';
import type { Batch } from '../core/readers/in-batches.js';
import type { Sight } from '../core/view.js';
import { PERIOD_PARAMETERS } from '../exports/periods.js';

export const REPORT_OPTIONS = {
  month: PERIOD_PARAMETERS.month,
  checkDate: PERIOD_PARAMETERS.checkDate,
  year: PERIOD_PARAMETERS.year,
  quarter: optional(
    value(
      'YYYY-QN',
      'the quarter of the check dates (default: that of the month)',
      textual('a quarter', (cell) =>
        /^\d{4}-?Q[1-4]$/i.test(cell)
          ? E.right(`${cell.slice(0, 4)}-Q${cell.slice(-1)}`)
          : complain('not a quarter', 'write it as 2026-Q1'),
      ),
    ),
  ),
  filedAt: optional(time('the time or position at which the return was filed (default: the close of its year)')),
  employee: optional(employee('only this employee')),
  department: optional(value('DEPT', 'only those whose home department this is', departmentCode)),
  run: optional(number("the position that ended a run's commit (default: the month's runs, else the latest)")),
  dependents: optional(choice('WHICH', 'only one of the two lists', ['adults', 'children'])),
  selection: optional(value('DECK', 'the text of a PPP535 deck', textual('cards', E.right))),
  frozen: toggle("the month's snapshot: what was known and paid by the first of the month after next"),
  paidBy: optional(isoDate('leave out what was paid after this day')),
};

export type ReportOptions = Partial<Input<typeof REPORT_OPTIONS>>;

/** What a report is asked. Its view shows only those who were asked for. */
export interface Asking extends QueryContext {
  readonly options: ReportOptions;
  readonly month: Month;
  /** The check date, or else the month. */
  readonly period: string;
  readonly year: string;
  readonly employeeId: EmployeeId | undefined;
  /** Whom the caller may see, asked for or not. */
  readonly maySee: Sight;
}

/** Some of the employees of a report. */
export type ReportBatch = Batch & Pick<Asking, 'period' | 'year'>;

interface Whole {
  rows(asking: Asking): Iterable<object>;
}

/** The rows are each employee's own, so two threads can make them. */
export interface ByEmployee {
  /** In the report's order. */
  whose(asking: Asking): EmployeeId[];
  rowsOf(batch: ReportBatch): Iterable<object>;
}

export type Report = Form & {
  /** Besides the employee and the department, which every report takes. */
  readonly takes: readonly (keyof ReportOptions)[];
} & (Whole | ByEmployee);

export const BY_PAY: Report['takes'] = ['month', 'checkDate'];
