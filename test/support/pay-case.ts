import { expect } from 'vitest';
import { shippedTables } from '../../adapters/files/shipped-data.js';
import { payeeForPeriod } from '../../commands/core/readers/payee.js';
import { loadTable } from '../../commands/imports/table.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { payEmployee } from '../../domain/rules/compute/pay-employee.js';
import { preparePayRun } from '../../domain/rules/deductions/pay-run.js';
import { defaultCheckDate } from '../../domain/values/calendar/pay-periods.js';
import { orThrow } from '../../domain/values/refusal.js';
import { foldPart, WHOLE } from '../../projections/projection.js';

const ID = '900000001';
const BEGIN = '1992-01-01';
const FAU = '3-404918--19900--1';

const withTable = (tables, [table, sheet]) => loadTable(table, sheet, tables, '03', 1970).tables;
const SHIPPED = (await shippedTables()).reduce(withTable, () => new Map());

const event = (type, data) => ({ type, data: { action: '20', ...data } });

/** The events of a record, written as the log keeps it. By default 5,000 a month, outside FICA and retirement. */
function eventsOf({
  employee,
  appointment,
  distributions = [{}],
  deductions = {},
  opening = {},
  time = [],
  also = [],
}) {
  const elements = { name: 'SAMPLE,PAT', homeDept: '100100', paySchedule: 'MO', hireDate: BEGIN, fica: 'N' };
  const taxes = { retirement: 'N', federalStatus: 'single', stateStatus: 'single' };
  const job = { title: '4722', begin: BEGIN, rateCode: 'A', timeCode: 'R', leaveCode: 'N' };
  const line = { appointment: '10', dos: 'REG', fau: FAU, rate: '5000.00', percent: '1.0000', begin: BEGIN };
  const cycle = employee?.paySchedule ?? 'MO';
  return [
    event('EmployeeHired', { fields: { ...elements, ...taxes, ...employee } }),
    event('AppointmentSet', { appointment: '10', fields: { ...job, ...appointment } }),
    ...distributions.map((own, at) =>
      event('DistributionSet', { distribution: String(11 + at), fields: { ...line, ...own } }),
    ),
    ...Object.entries(deductions).map(([gtn, fields]) => event('DeductionSet', { gtn, fields })),
    ...Object.entries(opening).map(([name, amount]) => {
      const [balance, year] = name.split(' ');
      return event('OpeningBalanceSet', { balance, year, amount });
    }),
    ...time.map((own) => ({ type: 'TransactionEntered', data: { cycle, batch: '1', ...own } })),
    ...also.map(([type, data]) => event(type, data)),
  ];
}

const summaryOf = (par, { faults, warnings }) => ({
  lines: par?.earnings.map(({ code, dos, hours, gross }) => `${code} ${dos} ${hours} ${gross}`) ?? [],
  taken: (par?.deductions ?? [])
    .filter(({ gtn, amount }) => amount !== '0.00' && gtn !== '014' && gtn !== '012')
    .map(({ gtn, amount }) => `${gtn} ${amount}`),
  leave: par?.leave.map(({ balance, hours }) => `${balance} ${hours}`) ?? [],
  gross: par?.grosses.total,
  serviceCredit: par?.ucrs.serviceCredit,
  net: par?.net,
  warnings: warnings.map(({ message, cause }) => message ?? cause),
  faults: faults.map(({ message, cause }) => message ?? cause),
});

/**
 * A pay rule with no store: `given(record).whenPaid('MO', '2026-01-31').thenExpect({ lines, taken })`.
 * Each named part of the summary is compared whole; `taken` leaves income tax out. Pays can be chained.
 */
export function given(record = {}, events = eventsOf(record)) {
  const subject = employeeSubject(ID);
  const entries = events.map((each, at) => ({ ...each, subject, position: at + 1 }));
  const states = { state: (projection, _, part = WHOLE) => foldPart(projection, part, entries) };
  return {
    whenPaid(cycle, periodEnd, checkDate = defaultCheckDate(cycle, periodEnd)) {
      const run = orThrow(preparePayRun({ cycle, periodEnd, checkDate }, SHIPPED));
      const view = { entriesWithin: () => entries.filter(({ type }) => type === 'EmployeePaid') };
      const payee = payeeForPeriod(ID, run, { view, states, tables: SHIPPED }, false);
      const par = payEmployee(payee, run, entries.length)?.par;
      const summary = summaryOf(par, payee.findings);
      const after = { ...given(record, par ? [...events, { type: 'EmployeePaid', data: par }] : events), par };
      return {
        ...after,
        thenExpect(expected) {
          const wanted = { faults: [], ...expected };
          expect(Object.fromEntries(Object.keys(wanted).map((part) => [part, summary[part]]))).toEqual(wanted);
          return after;
        },
      };
    },
  };
}
