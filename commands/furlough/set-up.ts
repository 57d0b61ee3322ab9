import * as E from 'fp-ts/lib/Either.js';
import { cutAtChanges, recordOn } from '../../domain/records/employee/dated.js';
import { isEmployed } from '../../domain/records/employee/employment.js';
import type { EdbEvent } from '../../domain/records/employee/events.js';
import { type Appointment, type Employee, unitOf } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import { freeNumbersOf, NO_FREE_NUMBER } from '../../domain/rules/careers/free-numbers.js';
import { missingReductions, settingReduction } from '../../domain/rules/careers/salary-reductions.js';
import { ACTIONS } from '../../domain/rules/edits/actions.js';
import { bandFor, derivedMcb, NO_BAND } from '../../domain/rules/leave/furlough-bands.js';
import { type Days, overlaps } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { dec, decOrZero, isZero, money } from '../../domain/values/decimal.js';
import { unitCode } from '../../domain/values/fields/codes.js';
import { code } from '../../domain/values/fields/columns.js';
import { type Fault, refuse } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { Applied } from '../core/applied.js';
import { command, type Decision, type Listing } from '../core/declarations.js';
import { isoDate, optional, output, toggle, value } from '../core/parameters.js';
import { edbEvents, everyEmployee } from '../core/readers/edb-events.js';
import { tabulated } from '../core/tabulated.js';

const UNIT = value('UNIT', 'the bargaining unit', unitCode);

const inUnit = (employee: Employee, unit: string | undefined, tables: Tables): readonly Appointment[] =>
  employee.appointments.filter((appointment) => unit === undefined || unitOf(tables, employee, appointment) === unit);

const DECIDING = ['title', 'unit', 'representation', 'rateCode', 'withoutSalary'];

/** Each appointment as it is on the days for which it is in the unit. */
const stretchesInUnit = (
  employee: Employee,
  unit: string,
  period: Days,
  tables: Tables,
): { appointment: Appointment; days: Days }[] =>
  employee.appointments.flatMap(({ appointment: number }) =>
    cutAtChanges(
      employee,
      DECIDING.map((field) => `appointments.${number}.${field}`),
      period,
    ).flatMap((days) =>
      inUnit(recordOn(employee, days.begin), unit, tables).flatMap((appointment) =>
        appointment.appointment === number ? { appointment, days } : [],
      ),
    ),
  );

export const deriveMcb = command({
  name: 'furlough mcb',
  summary: 'Derive the medical contribution base, which picks the furlough band',
  example: 'furlough mcb --on 2026-09-01',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: {
    on: isoDate('the day whose distributions count'),
    unit: optional(UNIT),
    replace: toggle('also replace an MCB that is on record'),
  },
  *decide(
    { on, unit, replace },
    context,
  ): Decision<Listing<{ employeeId: EmployeeId; name: string; before: string | undefined; mcb: string }>> {
    const { tables } = context.atStamp;
    const lines = [];
    for (const [employeeId, employee] of everyEmployee(context, 'Deriving MCBs')) {
      const { name, mcb: before } = employee.elements;
      const isDue =
        (replace || before === undefined) &&
        inUnit(recordOn(employee, on), unit, tables).length > 0 &&
        isEmployed(employee, { begin: on });
      const derived = isDue ? derivedMcb(employee, on, tables) : undefined;
      if (!derived || money(derived) === before) continue;
      lines.push({ employeeId, name, before, mcb: money(derived) });
      yield {
        subject: employeeSubject(employeeId),
        type: 'EmployeeChanged',
        data: { action: ACTIONS.otherEmployee, fields: { mcb: money(derived) } },
      };
    }
    return E.right({ lines, warnings: [] });
  },
});

type ReductionLine = Readonly<
  Record<
    'employeeId' | 'mcb' | 'reduction' | 'reduces' | 'distribution' | 'dos' | 'rate' | 'percent' | 'begin' | 'end',
    string | undefined
  >
>;

export const reduceSalaries = command({
  name: 'furlough reduce',
  summary: "Create a unit's SRB and SRS distributions for a furlough period, from the band table",
  example: 'furlough reduce --unit 99 --begin 2026-09-01 --end 2027-08-31',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: {
    unit: UNIT,
    representation: optional(value('CODE', 'only appointments with this representation code', code(1))),
    begin: isoDate('the first day of the furlough period'),
    end: isoDate('its last day'),
  },
  *decide({ unit, representation, begin, end }, context): Decision<Listing<ReductionLine>> {
    if (begin > end) return refuse('bad-value', `--begin ${begin} is after --end ${end}`, 'swap them');
    const { tables } = context.atStamp;
    const lines: ReductionLine[] = [];
    const warnings: Fault[] = [];
    for (const [employeeId, employee] of everyEmployee(context, 'Reducing salaries')) {
      const { mcb } = employee.elements;
      const freeNumber = freeNumbersOf(employee);
      const events: EdbEvent[] = [];
      for (const { appointment, days } of stretchesInUnit(employee, unit, { begin, end }, tables)) {
        const covered = appointment.representation ?? 'C';
        if (
          (representation ?? covered) !== covered ||
          appointment.rateCode === 'B' ||
          appointment.withoutSalary === 'Y' ||
          !overlaps(appointment, days) ||
          !isEmployed(employee, days)
        )
          continue;
        const band = mcb === undefined ? undefined : bandFor(dec(mcb), unit, covered, tables);
        if (!band) warnings.push({ employeeId, ...NO_BAND });
        for (const reduction of band
          ? missingReductions(appointment, employee, { ...days, percent: band.reductionPercent }, tables)
          : []) {
          const { reduces, ...fields } = reduction.fields;
          const distribution = freeNumber(reduces ?? '00');
          if (distribution === undefined) {
            warnings.push({ employeeId, ...NO_FREE_NUMBER });
            continue;
          }
          if (appointment.timeCode === 'Z')
            warnings.push({
              employeeId,
              cause: `distribution ${distribution} is under time code Z, so it reduces nothing by itself`,
              remedy: 'report its hours with the time',
            });
          events.push(...settingReduction(distribution, reduction, ACTIONS.otherDistribution));
          lines.push({
            employeeId,
            mcb,
            reduction: band?.reductionPercent,
            reduces,
            distribution,
            dos: fields.dos,
            rate: reduction.rates[0]?.rate,
            percent: fields.percent,
            begin: fields.begin,
            end: fields.end,
          });
        }
      }
      yield* edbEvents(employeeId, employee, events, context, warnings);
    }
    return E.right({ lines, warnings });
  },
});

export const clearPto = command({
  name: 'furlough clear-pto',
  summary: 'Save and clear old PTO balances, so that the balance can hold furlough hours',
  example: 'furlough clear-pto --begin 2026-09-01 --out old-pto.tsv',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: {
    begin: isoDate('the first day of the furlough period; an employee is cleared once for it'),
    unit: optional(UNIT),
    out: output('write the saved balances here'),
  },
  *decide({ begin, unit }, context): Decision<Listing<{ employeeId: EmployeeId; name: string; hours: string }>> {
    const applied = new Applied(context.current, { process: 'clear-pto', begin });
    const lines = [];
    for (const [employeeId, employee] of everyEmployee(context, 'Clearing PTO')) {
      if (applied.has(employeeId) || (unit && inUnit(employee, unit, context.atStamp.tables).length === 0)) continue;
      // Those with nothing to clear are marked too, or a second run would clear their furlough hours.
      applied.add(employeeId);
      const subject = employeeSubject(employeeId);
      const hours = context.current.state<Balances>(balances, subject).totals.pto;
      if (hours === undefined || isZero(decOrZero(hours))) continue;
      lines.push({ employeeId, name: employee.elements.name, hours });
      yield { subject, type: 'PtoCleared', data: { hours } };
    }
    yield* applied.events();
    return E.right({ lines, warnings: [] });
  },
  fileOf: (_, { lines }) => tabulated(lines, ['employeeId', 'name', 'hours']),
});
