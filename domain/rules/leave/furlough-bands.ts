import { recordOn } from '../../records/employee/dated.js';
import { appointmentOf, type Distribution, type Employee, isInEffect } from '../../records/employee/record.js';
import { rowsOf, type TableRow, type Tables } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { oneDay } from '../../values/calendar/dates.js';
import { annualOf } from '../../values/calendar/rate-units.js';
import { type Decimal, dec, divide, isZero, sum } from '../../values/decimal.js';
import { rateOf } from '../earnings/rates.js';

export type Band = TableRow<'furlough-bands'>;

export const isBasePay = (dos: TableRow<'dos'> | undefined): boolean =>
  dos?.routine === 'time' && dos.payCategory === 'N' && dos.hoursType === 'R';
export const isStipend = (dos: TableRow<'dos'> | undefined): boolean =>
  dos?.routine === 'amount' && dos.premiumBase === 'Y';

/** A year's base pay at full time, weighted by percent time, plus a year's stipends. */
export function derivedMcb(employee: Employee, date: IsoDate, tables: Tables): Decimal | undefined {
  const record = recordOn(employee, date);
  const annual = (line: Distribution): Decimal => annualOf(rateOf(record, line, tables));
  const inEffect = record.distributions.filter((line) => isInEffect(record, line, oneDay(date)));
  const base = inEffect.filter(
    (line) => isBasePay(tables('dos').get(line.dos)) && appointmentOf(record, line.appointment)?.rateCode !== 'B',
  );
  const time = sum(base, ({ percent }) => dec(percent));
  if (isZero(time)) return undefined;
  const weighted = sum(base, (line) => annual(line).times(dec(line.percent)));
  const stipends = sum(
    inEffect.filter(({ dos }) => isStipend(tables('dos').get(dos))),
    annual,
  );
  return divide(weighted.plus(stipends.times(time)), time, 2);
}

/** The bands of the unit and representation, else those of the unit, else the default ones. */
export function bandFor(
  mcb: Decimal,
  unit: string | undefined,
  representation: string,
  tables: Tables,
): Band | undefined {
  const rows = rowsOf(tables, 'furlough-bands');
  const choices = [
    [unit, representation],
    [unit, undefined],
    [undefined, representation],
    [undefined, undefined],
  ].map(([ofUnit, covered]) => rows.filter((row) => row.unit === ofUnit && row.representation === covered));
  const bands = choices.find((found) => found.length > 0) ?? [];
  const bounded = bands
    .filter(({ mcbUpTo }) => mcbUpTo !== undefined && mcb.lte(mcbUpTo))
    .sort((a, b) => dec(a.mcbUpTo ?? '0').cmp(b.mcbUpTo ?? '0'));
  return bounded[0] ?? bands.find(({ mcbUpTo }) => mcbUpTo === undefined);
}

export const NO_BAND = {
  cause: 'there is no MCB, or no furlough band for it',
  remedy: 'set mcb on the record or run furlough mcb, and run this again',
};
