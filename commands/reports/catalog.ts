import { form941x, w2c } from './corrected-returns.js';
import { homeDepartments } from './departments.js';
import { duplicateDependents, duplicateEmployees, missingSsns, otherChildren } from './dependents.js';
import { checkRegister } from './disbursements.js';
import { earningsStatement } from './earnings-statement.js';
import { expenseDistribution, transferAudit } from './expense.js';
import { headcount, headcountDetail } from './headcount.js';
import { leaveReport, unpaidVacation } from './leave.js';
import { orderRemittance } from './orders.js';
import { payAudit, recordOfEarnings } from './pay-audit.js';
import {
  depositControl,
  rangeExceptions,
  rangeSalaries,
  retroAudit,
  retroExceptions,
  retroSelected,
} from './process-reports.js';
import { de9, de9c, form941, scheduleB } from './quarterly-returns.js';
import type { Report } from './report.js';
import { retirementSummary, wagesAndTaxReport } from './statements.js';
import { w2Form } from './w2-form.js';

/** By PPS's report id, where its documents give one. */
export const REPORTS = {
  PPP4401: payAudit,
  PPP4701: recordOfEarnings,
  'earnings-statement': earningsStatement,
  'check-register': checkRegister,
  orders: orderRemittance,
  PPP1111: depositControl,
  PPP5302: expenseDistribution,
  PPP3805: transferAudit,
  PPP640: leaveReport,
  'unpaid-vacation': unpaidVacation,
  PPP9403: retroSelected,
  PPP9404: retroExceptions,
  PPP9405: retroAudit,
  'range-salaries': rangeSalaries,
  'range-exceptions': rangeExceptions,
  'retirement-summary': retirementSummary,
  w2: wagesAndTaxReport,
  'w2-form': w2Form,
  w2c,
  '941': form941,
  '941-X': form941x,
  deposits: scheduleB,
  DE9: de9,
  DE9C: de9c,
  PPP8811: otherChildren('employee name'),
  PPP8812: otherChildren('home department'),
  PPP8821: duplicateEmployees,
  PPP8822: duplicateDependents,
  PPP8831: missingSsns('employee name'),
  PPP8832: missingSsns('home department'),
  headcount,
  'headcount-detail': headcountDetail,
  departments: homeDepartments,
} satisfies Record<string, Report>;

export type ReportName = keyof typeof REPORTS;
export const REPORT_NAMES = Object.keys(REPORTS) as ReportName[];

/** Those that are made for one employee to read. */
export const EMPLOYEE_DOCUMENTS: readonly ReportName[] = ['earnings-statement', 'retirement-summary'];
