import type { EmployeeRow } from '../../commands/queries/show-employee.js';
import { dateOf, daysBetween, type IsoDate } from '../../domain/values/calendar/dates.js';
import type { Schedule } from '../../domain/values/calendar/pay-periods.js';
import type { Plain } from '../ledger/plain.js';

type TimeRow = Readonly<Record<string, string>>;

/** Varies by person and period, and is the same on every run. */
const pick = (employeeId: string, periodEnd: IsoDate, choices: number): number =>
  (Number(employeeId.slice(-4)) * 31 + daysBetween(dateOf(2024, 1, 1), periodEnd) * 17) % choices;

function rowsOf(
  { employeeId, appointments, hireDate, separationDate, absences }: Plain<EmployeeRow>,
  periodEnd: IsoDate,
): TimeRow[] {
  const [appointment] = appointments;
  if (!appointment || hireDate > periodEnd || (separationDate ?? periodEnd) < periodEnd) return [];
  if (absences.some(({ begin, end }) => begin <= periodEnd && (end ?? periodEnd) >= periodEnd)) return [];
  const row = (code: string, dos: string, hours: number): TimeRow => ({
    employee_id: employeeId,
    code,
    period_end: periodEnd,
    dos,
    hours: String(hours),
  });
  const turn = pick(employeeId, periodEnd, 11);
  if (appointment.timeCode === 'R') return turn === 0 && appointment.leaveCode !== 'N' ? [row('TE', 'VAC', 8)] : [];
  if (appointment.leaveCode === 'N') return [row('TX', 'REG', 16 + turn)];
  if (turn === 1) return [row('TX', 'REG', 72), row('TX', 'VAC', 8)];
  return turn === 2 ? [row('TX', 'REG', 80), row('TX', 'OTP', 6)] : [row('TX', 'REG', 80)];
}

/** The time that the sample campus reports for one period. */
export function timesheets(
  employees: readonly Plain<EmployeeRow>[],
  schedule: Schedule,
  periodEnd: IsoDate,
): TimeRow[] {
  return employees
    .filter(({ paySchedule }) => paySchedule === schedule)
    .flatMap((employee) => {
      const { distribution = '' } =
        employee.distributions.findLast(({ dos, begin }) => dos === 'REG' && begin <= periodEnd) ?? {};
      return rowsOf(employee, periodEnd).map((row) => ({ ...row, distribution }));
    });
}
