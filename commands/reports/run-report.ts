import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import { type Form, type ReportRow, rowIn } from '../../domain/forms/reports/form.js';
import type { Masthead } from '../../domain/forms/reports/pages.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import { monthAt } from '../../domain/values/calendar/dates.js';
import { localTime } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { closingKnownAt } from '../core/ask.js';
import { type QueryContext, query } from '../core/declarations.js';
import { choice, flagOf, type Input, optional, positional } from '../core/parameters.js';
import { alone, type Heading, type Share } from '../core/ports.js';
import { inBatches, type Task } from '../core/readers/in-batches.js';
import type { View } from '../core/view.js';
import { periodOf } from '../exports/periods.js';
import { EMPLOYEE_DOCUMENTS, REPORT_NAMES, REPORTS, type ReportName } from './catalog.js';
import { frozenOn } from './headcount.js';
import { type Asking, type ByEmployee, REPORT_OPTIONS, type Report, type ReportOptions } from './report.js';

const PARAMETERS = {
  name: positional(optional(choice('NAME', 'the report; without it, a list of them', REPORT_NAMES))),
  ...REPORT_OPTIONS,
};

export interface ReportDocument {
  readonly form: Form;
  readonly masthead: Masthead;
  readonly rows: Iterable<ReportRow>;
}

const LIST: Report = {
  title: 'Reports',
  takes: [],
  fields: {
    name: { title: 'Name', width: 18, holds: 'text' },
    title: { title: 'Title', width: 46, holds: 'text' },
    options: { title: 'Options', width: 30, holds: 'text' },
  },
  rows: () =>
    REPORT_NAMES.map((name) => ({
      name,
      title: REPORTS[name].title,
      options: REPORTS[name].takes.map(flagOf).join(' '),
    })),
};

function viewFor({ employee, department, frozen }: ReportOptions, month: string, context: QueryContext): Outcome<View> {
  const all = context.view;
  const frozenAt = (closing: Heading | undefined): View => {
    const position = closing?.position ?? 0;
    return all.narrowed({ knownAt: Math.min(position, all.cut.knownAt ?? position) });
  };
  const limited = (view: View): View => {
    const isAskedFor = (id: EmployeeId): boolean =>
      (employee ?? id) === id && (!department || view.employee(id)?.elements.homeDept === department);
    return view.limitedTo((subject) => {
      const id = employeeIdIn(subject);
      return id === undefined || isAskedFor(id);
    });
  };
  return pipe(
    frozen ? E.map(frozenAt)(closingKnownAt(all, frozenOn(month), context.settings.timeZone)) : E.right(all),
    E.map((view) => (employee || department ? limited(view) : view)),
  );
}

function mastheadOf(id: string, { takes }: Report, { view, options, period, year, settings }: Asking): Masthead {
  const { log, cut } = view;
  const head = cut.knownAt === undefined ? log.lastRecord() : log.recordAt(cut.knownAt);
  const when = takes.includes('year') ? year : takes.includes('run') ? options.month : takes.length > 0 && period;
  const covers = [
    options.quarter ?? (when && `${options.checkDate ? 'check date ' : ''}${when}`),
    options.department && `department ${options.department}`,
    options.paidBy && `paid by ${options.paidBy}`,
    cut.asOf && `as of ${localTime(cut.asOf, settings.timeZone).slice(0, 16).replace('T', ' ')}`,
  ];
  const recorded = head ? `, ${localTime(head.recordedAt, settings.timeZone).slice(0, 16).replace('T', ' ')}` : '';
  return {
    id,
    campus: settings.campus,
    covers: covers.filter(Boolean).join(', '),
    known: `Known at position ${head?.position ?? 0}${recorded}`,
  };
}

export const employeeRows: Task<Pick<Asking, 'period' | 'year'> & { readonly name: ReportName }, ReportRow[]> = {
  name: 'employee rows',
  of(batch, { name, ...when }) {
    const report = REPORTS[name] as Form & ByEmployee;
    return Array.from(report.rowsOf({ ...batch, ...when }), (row) => rowIn(report, row));
  },
};

function* shaped(form: Form, rows: Iterable<object>): Iterable<ReportRow> {
  for (const row of rows) yield rowIn(form, row);
}

function* byEmployee(name: ReportName, { whose }: ByEmployee, asking: Asking): Iterable<ReportRow> {
  const { period, year } = asking;
  for (const rows of inBatches(asking, () => whose(asking), employeeRows, { name, period, year })) yield* rows;
}

/** Nothing in it comes from the clock but a month that is left out, so a known-at gives the same bytes for ever. */
function documentOf(
  { name, ...options }: Partial<Input<typeof PARAMETERS>>,
  context: QueryContext,
  shareRows: Share,
): Outcome<ReportDocument> {
  const report: Report = name ? REPORTS[name] : LIST;
  const always: readonly string[] = ['employee', 'department', 'asOf', 'knownAt', ...report.takes];
  const stray = Object.entries(options).find(([option, given]) => given && !always.includes(option))?.[0];
  if (stray) return refuse('usage', `${name ?? 'the list of reports'} does not take ${flagOf(stray)}`, 'leave it out');
  if (options.quarter && (options.year || options.month))
    return refuse('usage', '--quarter takes the place of --year and --month', 'give one of them');
  const found = pipe(
    periodOf('it', 'month or check date', { month: options.month, checkDate: options.checkDate }, context.today()),
    E.bindTo('period'),
    E.bind('view', ({ period }) => viewFor(options, period, context)),
  );
  if (E.isLeft(found)) return found;
  const { period, view } = found.right;
  const asking = {
    ...context,
    view,
    options,
    period,
    month: monthAt(period),
    year: options.year ?? (options.quarter ?? period).slice(0, 4),
    employeeId: options.employee,
    maySee: context.view.sees,
  };
  const rows =
    'rows' in report
      ? shaped(report, report.rows(asking))
      : byEmployee(name as ReportName, report, { ...asking, shareReading: shareRows });
  return E.right({ form: report, masthead: mastheadOf(name ?? 'report', report, asking), rows });
}

export const report = query({
  name: 'report',
  summary: 'A report, or without a name the list of them',
  example: 'report PPP4401 --month 2026-01 --employee 900000012',
  role: 'auditor',
  subsystem: 'HR',
  parameters: PARAMETERS,
  requirementOf: ({ name }) => ({
    role: 'auditor',
    subsystem: 'HR',
    also: name && EMPLOYEE_DOCUMENTS.includes(name) ? ['DX'] : [],
  }),
  // Its caller may want only a page of the rows, which is not worth a thread.
  ask: (input, context) => E.map(({ rows }: ReportDocument) => rows)(documentOf(input, context, alone)),
});

/** The same, as one row that has all that a printed copy needs. */
export const reportDocument = query({
  ...report,
  ask: (input, context) =>
    E.map((document: ReportDocument) => [document])(documentOf(input, context, context.shareReading)),
});
