import * as E from 'fp-ts/lib/Either.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import type { EdbEvent } from '../../domain/records/employee/events.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { freeNumbersOf, NO_FREE_NUMBER } from '../../domain/rules/careers/free-numbers.js';
import { checkIncrease } from '../../domain/rules/checks/runs.js';
import { RETURN_CODES, type ReturnCode } from '../../domain/rules/mass/pay-scale.js';
import { adjusted, distributionsToAdjust, isEligible } from '../../domain/rules/mass/range-adjustment.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { byText, groupBy } from '../../domain/values/collections.js';
import { dec, isZero, money, sum } from '../../domain/values/decimal.js';
import { unitCode } from '../../domain/values/fields/codes.js';
import { percentage } from '../../domain/values/fields/columns.js';
import { type Fault, refuse } from '../../domain/values/refusal.js';
import { Applied } from '../core/applied.js';
import { command, type Decision, entryDateOf, type Result } from '../core/declarations.js';
import { isoDate, optional, output, value } from '../core/parameters.js';
import { refuseChecked } from '../core/placing-holds.js';
import { edbEvents, everyEmployee } from '../core/readers/edb-events.js';
import { tabulated } from '../core/tabulated.js';
import { type AdjustedRow, electronicFile } from './range-adjust-files.js';

export interface RangeAdjustment extends Result {
  readonly campus: string;
  readonly runDate: IsoDate;
  readonly unit: string;
  readonly employees: number;
  /** Appointments that had this increase from an earlier run. */
  readonly alreadyAdjusted: number;
  readonly annualCost: DecimalText;
  readonly lines: readonly AdjustedRow[];
  readonly returnCodes: readonly {
    readonly returnCode: ReturnCode;
    readonly lines: number;
    readonly meaning: string;
  }[];
  readonly costing: readonly { readonly fau: string; readonly annualCost: DecimalText }[];
}

const costOf = (lines: readonly AdjustedRow[]): DecimalText => money(sum(lines, ({ annualCost }) => dec(annualCost)));

export const rangeAdjust = command({
  name: 'range-adjust',
  summary: 'Give a bargaining unit an across-the-board increase; --dry-run is the preliminary phase (PPP910)',
  example: 'range-adjust --unit SX --percent 4.5 --effective 2026-10-01 --effective-biweekly 2026-10-11',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: {
    unit: value('UNIT', 'the bargaining unit', unitCode),
    percent: value('PERCENT', 'the increase', percentage),
    effective: isoDate('the effective date'),
    effectiveBiweekly: optional(isoDate('the effective date for biweekly employees, if it is another')),
    out: output('write the tab-delimited file here'),
    costing: output('write the costing file here'),
  },
  *decide({ unit, percent, effective, effectiveBiweekly = effective }, context): Decision<RangeAdjustment> {
    if (isZero(dec(percent)))
      return refuse('bad-value', '--percent 0 is no increase', 'give the increase, such as 4.5');
    const { tables } = context.atStamp;
    const scale = groupBy(
      rowsOf(tables, 'pay-scales').filter((step) => step.effective === effective),
      ({ title }) => title,
    );
    const increase = { unit, percent, effective, effectiveBiweekly, scale };
    const applied = new Applied(context.current, { process: 'range-adjust', unit, effective }, { percent });
    const lines: AdjustedRow[] = [];
    const warnings: Fault[] = applied.otherTerms.map((other) => ({
      cause: `unit ${unit} has already had ${other.percent}% as of ${effective}, and this increase comes on top of it`,
      remedy: 'check that both are meant',
    }));
    let [employees, alreadyAdjusted] = [0, 0];
    for (const [employeeId, employee] of everyEmployee(context, 'Adjusting ranges')) {
      const freeNumber = freeNumbersOf(employee);
      const events: EdbEvent[] = [];
      for (const appointment of recordOn(employee, effective).appointments.filter((each) =>
        isEligible(each, employee, increase, tables),
      )) {
        const item = `${employeeId}/${appointment.appointment}`;
        const due = applied.has(item) ? undefined : distributionsToAdjust(appointment, employee, increase, tables);
        const changes =
          due?.flatMap((old) => adjusted(old, appointment, employee, increase, freeNumber, tables) ?? []) ?? [];
        if (!due) alreadyAdjusted++;
        else if (changes.length < due.length) warnings.push({ employeeId, ...NO_FREE_NUMBER });
        else if (changes.length > 0) {
          applied.add(item);
          events.push(...changes.flatMap((change) => change.events));
          lines.push(...changes.map(({ line }) => ({ employeeId, name: employee.elements.name, ...line })));
        }
      }
      employees += Math.min(events.length, 1);
      yield* edbEvents(employeeId, employee, events, context, warnings);
    }
    const checked = checkIncrease(percent, tables);
    if (employees > 0 && checked.faults.length > 0) return refuseChecked(checked.faults);
    if (employees > 0) warnings.unshift(...checked.warnings);
    yield* applied.events();
    const grouped = <K extends string>(keyOf: (line: AdjustedRow) => K): [K, AdjustedRow[]][] =>
      [...groupBy(lines, keyOf)].sort(byText(([key]) => key));
    return E.right({
      campus: context.settings.campus,
      runDate: entryDateOf(context),
      unit,
      employees,
      alreadyAdjusted,
      annualCost: costOf(lines),
      lines,
      returnCodes: grouped(({ returnCode }) => returnCode).map(([returnCode, own]) => ({
        returnCode,
        lines: own.length,
        meaning: RETURN_CODES[returnCode],
      })),
      costing: grouped(({ fau }) => fau).map(([fau, own]) => ({ fau, annualCost: costOf(own) })),
      warnings,
    });
  },
  fileOf: (parameter, result) =>
    parameter === 'out'
      ? electronicFile(result)
      : tabulated(
          result.lines.map((line) => ({ ...line, action: '43' })),
          ['employeeId', 'action', 'title', 'fau', 'dos', 'begin', 'percent', 'oldRate', 'newRate', 'annualCost'],
        ),
});
