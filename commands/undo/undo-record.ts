import type { Employee } from '../../domain/records/employee/record.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import type { Entry, LedgerEvent } from '../../domain/records/log/events.js';
import { EDB_EVENT_TYPES } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdOf, employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import { amountsUnder, gtnBalance } from '../../domain/records/pay/balances.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import { inconsistenciesOf } from '../../domain/rules/edits/consistency.js';
import { firstDayAffected } from '../../domain/rules/retro/backdating.js';
import { eventsToward, isSame, partsNamedBy, wasUsedBy } from '../../domain/rules/undo/record.js';
import { ALWAYS, type IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId, Sealed } from '../../domain/values/codecs.js';
import { byText, groupBy } from '../../domain/values/collections.js';
import { invariant } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { edb } from '../../projections/edb.js';
import { employeeFields } from '../../projections/field-changes.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import { waiting } from '../../projections/waiting.js';
import { masked, maskWhole } from '../core/masking.js';
import { closedThrough } from '../core/readers/computed.js';
import { parsOf } from '../core/readers/pars.js';
import { bookOf } from '../core/readers/payments.js';
import type { Paid } from '../core/readers/pays.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';
import { merged } from '../imports/insertion.js';
import type { UndoEvent, UndoRun } from './undoing.js';

type EdbEntry = Entry<(typeof EDB_EVENT_TYPES)[number]>;

export const isEdbEntry = (entry: Entry): entry is EdbEntry => EDB_EVENT_TYPES.some((type) => type === entry.type);

function checkLaterChanges(
  own: readonly EdbEntry[],
  later: readonly Entry[],
  target: Employee | null,
  run: UndoRun,
): void {
  const named = new Set(own.flatMap(partsNamedBy));
  const isBroken = target !== null && inconsistenciesOf(target).length > 0;
  const isHire = own.some(({ type }) => type === 'EmployeeHired');
  for (const entry of later.filter(isEdbEntry))
    if (isHire || isBroken || partsNamedBy(entry).some((part) => named.has(part))) run.inTheWay(entry, 'builds on it');
}

function checkLaterPay(
  own: readonly EdbEntry[],
  firstDays: readonly (IsoDate | undefined)[],
  later: readonly Entry[],
  target: Employee | null,
  run: UndoRun,
): void {
  const pays = standing(later.filter((entry) => entry.type === 'EmployeePaid'));
  const used = pays.find(({ data }) => own.some((event, at) => wasUsedBy(event, firstDays[at], data, target)));
  if (used)
    run.inTheWay(
      used,
      `is PAR ${used.data.controlNumber}, which was figured with it`,
      `undo ${used.position} or cancel that PAR first; or enter the right values and run retro`,
    );
}

function checkBankFiles(employeeId: EmployeeId, own: readonly EdbEntry[], run: UndoRun): void {
  if (!own.some(({ type }) => type === 'BankAccountSet')) return;
  const sent = bookOf(employeeId, run.context).payments.find(
    ({ file, method }) => method === 'deposit' && file && file.position > run.from,
  );
  if (sent?.file)
    run.obstacles.push({
      employeeId,
      cause: `bank file ${sent.file.id} has deposited to the account`,
      remedy: 'import the right account',
    });
}

function* openingsBefore(own: readonly EdbEntry[], others: readonly Entry[], run: UndoRun): Iterable<LedgerEvent> {
  for (const { type, data, subject } of own) {
    if (type !== 'OpeningBalanceSet') continue;
    const { balance, year, action } = data;
    const earlier = others
      .filter((entry) => entry.type === type)
      .findLast((entry) => entry.data.balance === balance && entry.data.year === year)?.data;
    const field = ['opening', year, balance].filter(Boolean).join('.');
    run.changes.push({ employeeId: employeeIdOf(subject), field, before: data.amount, after: earlier?.amount ?? null });
    yield { type, data: earlier ?? { action, balance, year, amount: '0.00', plans: data.plans && [], cleared: true } };
  }
}

function listChanges(employeeId: EmployeeId, now: Employee, target: Employee | null, run: UndoRun): void {
  const fieldsOf = (record: Employee | null, view: View): Map<string, string | Sealed | undefined> => {
    const left = amountsUnder(gtnBalance, view.state<Balances>(balances, employeeSubject(employeeId)).declining);
    const isChanged = ([gtn]: [string, string]): boolean =>
      deductionOf(now, gtn)?.balance !== (target && deductionOf(target, gtn))?.balance;
    return new Map([
      ...employeeFields(record),
      ...left.filter(isChanged).map(([gtn, amount]) => [`deductions.${gtn}.balance`, amount] as const),
    ]);
  };
  const [was, wanted] = [fieldsOf(now, run.context.current), fieldsOf(target, run.before)];
  for (const field of new Set([...was.keys(), ...wanted.keys()])) {
    const [before = null, after = null] = [was.get(field), wanted.get(field)];
    if (JSON.stringify(before) !== JSON.stringify(after))
      run.changes.push({
        employeeId,
        field,
        before: masked(before, field, maskWhole),
        after: masked(after, field, maskWhole),
      });
  }
}

/** Entries that were inserted, or that brought their own stamps. */
function liesInThePast(own: readonly EdbEntry[], others: readonly Entry[], run: UndoRun): boolean {
  const closing = run.context.current.commits.closingFrom(run.through);
  return own.some(
    ({ enteredAt }) =>
      enteredAt !== closing?.enteredAt ||
      others.some((other) => other.position < run.from && other.enteredAt > enteredAt),
  );
}

/** Puts each entry back at its own stamp. Stamped today, the undo would overrule the right one when that is inserted. */
function* insertedOpposites(
  subject: Subject,
  own: readonly EdbEntry[],
  others: readonly Entry[],
  retroFrom: IsoDate | undefined,
  run: UndoRun,
): Iterable<UndoEvent> {
  for (const [enteredAt, stamped] of [...groupBy(own, (entry) => entry.enteredAt)].sort(byText(([stamp]) => stamp))) {
    const earlier = others.filter((entry) => entry.enteredAt <= enteredAt);
    const target = foldPart<Employee | null>(edb, WHOLE, earlier);
    const then = foldPart<Employee | null>(edb, WHOLE, merged(earlier, stamped));
    invariant(then && target, 'a commit that hires nobody changes a record that is there');
    const { declining } = run.before.narrowed({ asOf: enteredAt }).state<Balances>(balances, subject);
    for (const event of eventsToward(then, target, declining, retroFrom)) yield { ...event, enteredAt, insert: true };
  }
}

/** The record becomes what its other entries make of it. */
export function undoRecord(employeeId: EmployeeId, own: readonly EdbEntry[], run: UndoRun): UndoEvent[] {
  const { current } = run.context;
  const subject = employeeSubject(employeeId);
  const others = standingEntries(current, subject).filter(
    ({ position }) => position < run.from || position > run.through,
  );
  const later = others.filter(({ position }) => position > run.through);
  const [now, target] = [current.state<Employee | null>(edb, subject), foldPart<Employee | null>(edb, WHOLE, others)];
  invariant(now, 'a commit that stands has left its record');
  const firstDays = own.map((event) => (target ? firstDayAffected(event, target, now) : ALWAYS));
  checkLaterChanges(own, later, target, run);
  checkLaterPay(own, firstDays, later, target, run);
  checkBankFiles(employeeId, own, run);
  listChanges(employeeId, now, target, run);
  const openings = [...openingsBefore(own, others, run)];
  if (!target) {
    for (const item of current.state<readonly Waiting[]>(waiting, subject))
      run.inTheWay(
        { position: item.transaction, subject, type: 'TransactionEntered' },
        'waits to be paid',
        'withdraw it first',
      );
    // Files and reports find pay through the record, so pay must have left no trace in any month.
    const pars = parsOf(current, employeeId);
    const isGone = ({ data: own }: Paid): boolean =>
      pars.some(({ data }) => data.undoes && data.cancels === own.controlNumber && data.ucrs.month === own.ucrs.month);
    const trace = pars.find((paid) => !paid.data.undoes && !isGone(paid));
    if (trace && standing(pars).length === 0)
      run.inTheWay(trace, 'is in the books, though it is cancelled', 'import a separation');
    return [...openings, { type: 'EmployeeRemoved', data: {} }];
  }
  if (openings.length === own.length) return openings;
  const [first] = firstDays.flatMap((day) => day ?? []).sort();
  const retroFrom = first && first <= (closedThrough(current, subject, now) ?? '') ? first : undefined;
  const { declining } = run.before.state<Balances>(balances, subject);
  if (!liesInThePast(own, others, run) || own.some(({ type }) => type === 'EmployeeHired'))
    return [...openings, ...eventsToward(now, target, declining, retroFrom)];
  const inserted = [...insertedOpposites(subject, own, others, retroFrom, run)];
  const placed = inserted.map((event, at) => ({ ...event, subject, position: run.context.position + at + 1 }) as Entry);
  const after = foldPart<Employee | null>(edb, WHOLE, merged(current.entries(subject), placed)) ?? now;
  // The undo of a later change may have written this commit's values again.
  const rest = isSame(after, target) ? [] : eventsToward(after, target, declining, retroFrom);
  return [...inserted, ...openings, ...rest];
}
