import { afterAll } from '../../records/employee/apply.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { Employee } from '../../records/employee/record.js';
import { deductionOf } from '../../records/employee/record.js';
import type { LedgerEvent } from '../../records/log/events.js';
import type { Balances } from '../../records/pay/balances.js';
import { gtnBalance, orderBalance } from '../../records/pay/balances.js';
import type { Par } from '../../records/pay/par.js';
import { ALWAYS, type IsoDate } from '../../values/calendar/dates.js';
import { byText, later } from '../../values/collections.js';
import { isElection } from '../deductions/elections.js';
import { ACTIONS } from '../edits/actions.js';

type Line = Readonly<Record<string, unknown>>;

/** Each list of the record, with the events that keep it and the fields that name a line. */
const LISTS = [
  ['appointments', 'Appointment', ['appointment']],
  ['distributions', 'Distribution', ['distribution']],
  ['absences', 'Absence', ['begin']],
  ['deductions', 'Deduction', ['gtn']],
  ['orders', 'Order', ['order']],
  ['coverage', 'Coverage', ['planType']],
  ['dependents', 'Dependent', ['dependent']],
  ['fsaElections', 'FsaElection', ['plan', 'year']],
] as const;

const inOrder = (_: string, value: unknown): unknown =>
  value && typeof value === 'object' && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(byText(([key]) => key)))
    : value;
export const isSame = (a: unknown, b: unknown): boolean =>
  a === b || JSON.stringify(a, inOrder) === JSON.stringify(b, inOrder);

const patchBetween = (from: object | undefined, to: object | undefined): Line => {
  const [was, wanted] = [{ ...from } as Line, { ...to } as Line];
  const fields = Object.keys({ ...was, ...wanted }).filter((field) => !isSame(was[field], wanted[field]));
  return Object.fromEntries(fields.map((field) => [field, wanted[field] ?? null]));
};

const isEmpty = (patch: Line): boolean => Object.keys(patch).length === 0;

function* oppositesOf(
  now: Employee,
  target: Employee,
  declining: Balances['declining'],
): Iterable<{ type: string; data: Line }> {
  const fields = patchBetween(now.elements, target.elements);
  if (!isEmpty(fields)) yield { type: 'EmployeeChanged', data: { fields } };
  for (const [list, event, keys] of LISTS) {
    const keyOf = (line: Line): Line => Object.fromEntries(keys.map((key) => [key, line[key]]));
    const [was, wanted] = [now, target].map(
      (record) => new Map(((record[list] ?? []) as readonly Line[]).map((line) => [JSON.stringify(keyOf(line)), line])),
    );
    for (const [name, line] of new Map([...(was ?? []), ...(wanted ?? [])])) {
      const key = keyOf(line);
      const fields = patchBetween(was?.get(name) ?? key, wanted?.get(name) ?? key);
      // A declining balance goes back to what was left of it, and not to what was first entered.
      const left = 'balance' in fields && {
        balance: declining[event === 'Order' ? orderBalance(String(key.order)) : gtnBalance(String(key.gtn))] ?? null,
      };
      if (!wanted?.has(name) && event !== 'Deduction') yield { type: `${event}Deleted`, data: key };
      else if (!isEmpty(fields)) yield { type: `${event}Set`, data: { ...key, fields: { ...fields, ...left } } };
    }
  }
  const { setAt: _, ...bank } = patchBetween(now.bankAccount, target.bankAccount);
  if (!isEmpty(bank))
    yield target.bankAccount
      ? { type: 'BankAccountSet', data: { fields: bank } }
      : { type: 'BankAccountDeleted', data: {} };
}

/** The events that turn a record into an earlier one: ordinary changes, and then whatever those cannot say. */
export function eventsToward(
  now: Employee,
  target: Employee,
  declining: Balances['declining'],
  retroFrom: IsoDate | undefined,
): LedgerEvent[] {
  const opposites = Array.from(
    oppositesOf(now, target, declining),
    ({ type, data }) => ({ type, data: { action: ACTIONS.otherEmployee, ...data } }) as EdbEvent,
  );
  const {
    elements: _elements,
    dependents: _dependents,
    bankAccount: _bank,
    ...parts
  } = patchBetween(afterAll(now, opposites), target);
  const { hireDate, separationDate } = target.elements;
  return [
    ...opposites,
    {
      type: 'RecordRestored',
      data: { parts, hireDate, separationDate, bankSetAt: target.bankAccount?.setAt, retroFrom },
    },
  ];
}

/** What an event is about: a line of the record, or each element. A later event about the same thing builds on it. */
export function partsNamedBy({ type, data }: EdbEvent): string[] {
  if (type === 'EmployeeHired' || type === 'EmployeeChanged')
    return Object.keys(data.fields).map((field) => (field === 'separationDate' ? 'hireDate' : field));
  if (type === 'OpeningBalanceSet') return [`opening ${data.balance} ${data.year}`];
  const [list = 'bankAccount', , keys = []] = LISTS.find(([, event]) => type.startsWith(event)) ?? [];
  return [`${list}.${keys.map((key) => (data as Line)[key]).join('.')}`];
}

const PRICING_ELEMENTS = ['fica', 'retirement', 'nonresident'];

/** Whether a later pay was figured with what an event set. `firstDay` is the first whose earnings it could alter. */
export function wasUsedBy(event: EdbEvent, firstDay: IsoDate | undefined, par: Par, without: Employee | null): boolean {
  const { type, data } = event;
  if (type === 'EmployeeHired' || type === 'OpeningBalanceSet' || (firstDay && firstDay <= par.periodEnd)) return true;
  if (type === 'DistributionSet' && 'fau' in data.fields)
    return par.earnings.some(({ distribution }) => distribution === data.distribution);
  if (type === 'OrderSet' || type === 'OrderDeleted')
    return par.deductions.some(({ orders }) => orders?.some(({ order }) => order === data.order));
  // Moving the first day of a deduction that was there stops it until then.
  const begin = type === 'DeductionSet' && without && !deductionOf(without, data.gtn) && data.fields.begin;
  const from =
    begin || ('effective' in data && data.effective) || ('fields' in data && (data.fields as Line).effective) || ALWAYS;
  const isRead = (part: string): boolean => isElection(part) || PRICING_ELEMENTS.includes(part);
  return from <= later(par.checkDate, par.periodEnd) && partsNamedBy(event).some(isRead);
}
