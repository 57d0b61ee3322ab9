import type { Employee } from '../domain/records/employee/record.js';
import type { Entry } from '../domain/records/log/events.js';
import {
  amountsIn,
  amountsUnder,
  type Balances,
  gtnBalance,
  orderBalance,
  planYearBalance,
  type YearToDate,
} from '../domain/records/pay/balances.js';
import { LEAVE_BALANCES } from '../domain/records/tables/pay-tables.js';
import type { AnyRow } from '../domain/records/tables/tables.js';
import { ALWAYS } from '../domain/values/calendar/dates.js';
import { type DecimalText, Sealed } from '../domain/values/codecs.js';
import { addWritten } from '../domain/values/decimal.js';
import { balances, yearToDate } from './balances.js';
import { controlTables } from './control-tables.js';
import { edb } from './edb.js';
import { type Projection, partsChangedBy } from './projection.js';

export type FieldValue = string | Sealed | null;
type Field = readonly [path: string, value: string | Sealed | undefined];

export interface FieldChange {
  /** Such as `homeDept`, `distributions.11.rate`, `hours.vacation` or `ytd.2026.total`. */
  readonly field: string;
  readonly before: FieldValue;
  readonly after: FieldValue;
  readonly entry: Entry;
}

const under = (prefix: string, pairs: readonly Field[]): Field[] =>
  pairs.map(([name, value]) => [`${prefix}.${name}`, value]);

function ofLines<K extends string>(name: string, key: K, lines: readonly Readonly<Record<K, string>>[] = []): Field[] {
  const fields: Field[] = [];
  for (const line of lines) {
    const prefix = `${name}.${line[key]}.`;
    for (const field in line) if (field !== (key as string)) fields.push([prefix + field, line[field]]);
  }
  return fields;
}

export function employeeFields(employee: Employee | null): Field[] {
  if (!employee) return [];
  const { setAt: _setAt, ...bankAccount } = employee.bankAccount ?? {};
  return [
    ...Object.entries(employee.elements),
    ...ofLines('appointments', 'appointment', employee.appointments),
    ...ofLines(
      'distributions',
      'distribution',
      employee.distributions.map(({ keyed: _keyed, unitInferred: _inferred, ...line }) => line),
    ),
    ...ofLines('absences', 'begin', employee.absences),
    ...ofLines('formerEmployment', 'begin', employee.formerEmployment),
    ...Object.entries(employee.timelines ?? {}).flatMap(([path, steps]) =>
      under(
        `${path}.from`,
        steps.flatMap(({ from, value }): Field[] => (from === ALWAYS ? [] : [[from, value ?? '']])),
      ),
    ),
    ...ofLines('coverage', 'planType', employee.coverage),
    ...ofLines(
      'orders',
      'order',
      employee.orders?.map(({ balance: _, ...order }) => order),
    ),
    ...ofLines('dependents', 'dependent', employee.dependents),
    ...(employee.fsaElections ?? []).flatMap(({ year, ...line }) => ofLines(`fsaElections.${year}`, 'plan', [line])),
    ...under('bankAccount', Object.entries(bankAccount)),
    // The balances have what is left of a declining balance, which is the figure that matters.
    ...ofLines(
      'deductions',
      'gtn',
      employee.deductions.map(({ balance: _, ...deduction }) => deduction),
    ),
  ];
}

/** A record without what another has too. A fold keeps what it does not change, so that need not be compared. */
function unshared(employee: Employee | null, other: Employee | null): Employee | null {
  if (!employee || !other) return employee;
  const own = <Line>(lines: readonly Line[], others: readonly Line[]): Line[] =>
    lines.filter((line) => !others.includes(line));
  return {
    ...employee,
    elements: employee.elements === other.elements ? ({} as Employee['elements']) : employee.elements,
    appointments: own(employee.appointments, other.appointments),
    distributions: own(employee.distributions, other.distributions),
    deductions: own(employee.deductions, other.deductions),
  };
}

function balanceFields({ totals, declining, suspense }: Balances): Field[] {
  const suspended = new Map<string, DecimalText>();
  for (const { gtn, amount } of suspense) suspended.set(gtn, addWritten(suspended.get(gtn), amount, 2));
  return [
    ...LEAVE_BALANCES.map((balance): Field => [`hours.${balance}`, totals[balance]]),
    ...under('planYears', amountsUnder(planYearBalance, totals)),
    ...amountsUnder(gtnBalance, declining).map(([gtn, left]): Field => [`deductions.${gtn}.balance`, left]),
    ...amountsUnder(orderBalance, declining).map(([order, left]): Field => [`orders.${order}.balance`, left]),
    ...under('suspense', [...suspended]),
  ];
}

export const yearToDateFields = ({ totals }: YearToDate): [string, DecimalText][] =>
  amountsIn(totals).map(([name, amount]) => [name.replace(gtnBalance(''), ''), amount]);

const sameValue = (a: FieldValue, b: FieldValue): boolean =>
  a === b || (Sealed.is(a) && Sealed.is(b) && a.sealed === b.sealed);

/** Those that had a value come first. A new record or line has none, and so needs no look-up. */
function changesBetween(old: readonly Field[], next: readonly Field[], entry: Entry): FieldChange[] {
  const [was, now] = old.length > 0 ? [new Map(old), new Map(next)] : [];
  const changes: FieldChange[] = [];
  for (const [field, before = null] of was ?? []) {
    const after = now?.get(field) ?? null;
    if (!sameValue(before, after)) changes.push({ field, before, after, entry });
  }
  for (const [field, after = null] of now ?? next)
    if (after !== null && !was?.has(field)) changes.push({ field, before: null, after, entry });
  return changes;
}

/** A part's state before the first entry that is traced, where that is not the initial one. */
export type StateBefore = (projection: Projection<unknown>, part: string) => unknown;

function tracer<S>(
  projection: Projection<S>,
  fieldsOf: (state: S, part: string, other: S) => Field[],
  stateBefore: StateBefore | undefined,
): (entry: Entry) => FieldChange[] {
  const states = new Map<string, S>();
  return (entry) =>
    partsChangedBy(projection, entry).flatMap((part) => {
      const old = states.has(part)
        ? (states.get(part) as S)
        : ((stateBefore?.(projection, part) as S | undefined) ?? projection.initial);
      const next = projection.fold(old, entry, part);
      states.set(part, next);
      return changesBetween(fieldsOf(old, part, next), fieldsOf(next, part, old), entry);
    });
}

/** Every change that a subject's entries, in key order, make to a field. */
export function fieldChanges(entries: readonly Entry[], stateBefore?: StateBefore): FieldChange[] {
  const tracers = [
    tracer<Employee | null>(edb, (state, _, other) => employeeFields(unshared(state, other)), stateBefore),
    tracer<Balances>(balances, balanceFields, stateBefore),
    tracer<YearToDate>(yearToDate, (state, year) => under(`ytd.${year}`, yearToDateFields(state)), stateBefore),
    tracer<AnyRow | null>(controlTables, (row, key) => under(key, Object.entries(row ?? {})), stateBefore),
  ];
  return entries.flatMap((entry) => tracers.flatMap((trace) => trace(entry)));
}

/** Each field from its first `before` to its last `after`, with the entry that made the last change. */
export function netChanges(changes: readonly FieldChange[]): FieldChange[] {
  const net = new Map<string, FieldChange>();
  for (const change of changes) net.set(change.field, { ...change, before: (net.get(change.field) ?? change).before });
  return [...net.values()].filter(({ before, after }) => !sameValue(before, after));
}

/** How the fields after one history differ from those after another. */
export function differences(from: readonly Entry[], to: readonly Entry[]): FieldChange[] {
  const undone = netChanges(fieldChanges(from)).map((change) => ({ ...change, before: change.after, after: null }));
  return netChanges([...undone, ...fieldChanges(to)]);
}
