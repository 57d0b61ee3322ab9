import * as E from 'fp-ts/lib/Either.js';
import type { ReportField, ReportFields } from '../../domain/forms/reports/form.js';
import { query } from '../core/declarations.js';
import { choice, positional } from '../core/parameters.js';
import { REPORT_NAMES, REPORTS } from './catalog.js';
import type { Report } from './report.js';

export interface ReportFieldRow extends Pick<ReportField, 'title' | 'holds'> {
  readonly field: string;
  /** The list within each row that it belongs to, if any, and that list's title. */
  readonly list: string | null;
  readonly listTitle: string | null;
  /** Whether its sum over the whole report, or over its list, means anything. */
  readonly totalled: boolean;
}

const rowsOf = (fields: ReportFields, list: string | null, listTitle: string | null, sums: boolean): ReportFieldRow[] =>
  Object.entries(fields).map(([field, { title, holds, totalled = false }]) => ({
    ...{ field, title, holds, list, listTitle },
    totalled: totalled && sums,
  }));

export const showReportFields = query({
  name: 'show report-fields',
  summary: "The fields of a report's rows, with their titles",
  example: 'show report-fields check-register',
  role: 'auditor',
  subsystem: 'HR',
  parameters: { name: positional(choice('NAME', 'the report', REPORT_NAMES)) },
  ask({ name }) {
    const { fields, lists = {}, noGrandTotal }: Report = REPORTS[name];
    return E.right([
      ...rowsOf(fields, null, null, !noGrandTotal),
      ...Object.entries(lists).flatMap(([list, { title, fields: own }]) => rowsOf(own, list, title, true)),
    ]);
  },
});
