import type { Entry } from '../../../../domain/records/log/events.js';
import { employeeIdOf, fileSubject, type Subject } from '../../../../domain/records/log/subjects.js';
import { isPayable } from '../../../../domain/records/pay/payments.js';
import { addDays, daysBetween, type IsoDate, yearMonthOf } from '../../../../domain/values/calendar/dates.js';
import { instantAt } from '../../../../domain/values/calendar/instants.js';
import { type EmployeeId, Sealed } from '../../../../domain/values/codecs.js';
import { earlier, later } from '../../../../domain/values/collections.js';
import { counted } from '../../../../domain/values/refusal.js';
import type { Paid } from '../../../core/readers/pays.js';
import type { AuditTest, Found, Scope } from '../evidence/scope.js';

/** A return to an account after more days than this is a move of its own. */
const LONGEST_ROUND_TRIP = 62;

interface Change {
  readonly entry: Entry;
  /** Accounts, as they are compared. */
  readonly from: string;
  readonly to: string;
  readonly text: string;
}

/** An account that is deleted is still the one that the next replaces. */
function changesOf(employeeId: EmployeeId, scope: Scope): Change[] {
  const entries = scope.entriesOf(employeeId, ['BankAccountSet']);
  const identityOf = scope.identities(entries.map(({ data }) => data.fields.account).filter(Sealed.is));
  const changes: Change[] = [];
  let fields: Entry<'BankAccountSet'>['data']['fields'] = {};
  let last: { key: string; shown: string } | undefined;
  for (const entry of entries) {
    fields = { ...fields, ...entry.data.fields };
    const { routing, account } = fields;
    if (!Sealed.is(account)) continue;
    const [key, shown] = [
      `${routing} ${identityOf(account)}`,
      `${scope.context.mask(account, 'account')} at ${routing}`,
    ];
    if (last && last.key !== key) changes.push({ entry, from: last.key, to: key, text: `${last.shown} to ${shown}` });
    last = { key, shown };
  }
  return changes;
}

interface Near {
  readonly paid: Paid;
  /** From the change to the pay. */
  readonly days: number;
}

/** Pay goes out with its bank file, however long after its check date that is made. */
function sentSoonAfter({ subject, position, recordedAt }: Entry, scope: Scope): Near[] {
  const { view, context, thresholds } = scope;
  const files = view.unlimited().entries(fileSubject('nacha'), ['FileIssued']);
  return files.flatMap(({ data: { period, position: madeAt }, recordedAt: issuedAt }) => {
    const days = daysBetween(context.dayOf(recordedAt), context.dayOf(issuedAt));
    if (madeAt < position || days > thresholds.days || !period) return [];
    return scope
      .paysBooked(subject, period.slice(0, 7), period.slice(0, 7))
      .flatMap((paid) => (paid.data.checkDate.startsWith(period) && paid.position < madeAt ? { paid, days } : []));
  });
}

/** A backdated change counts on both of its days. Pay made after its check date goes out when it is made. */
function nearestPay(change: Entry, scope: Scope): Near | undefined {
  const { subject, position, enteredAt, recordedAt } = change;
  const { view, context, thresholds } = scope;
  const [entered, recorded] = [context.dayOf(enteredAt), context.dayOf(recordedAt)];
  const around = (day: IsoDate): Paid[] =>
    scope.paysBooked(subject, yearMonthOf(addDays(day, -thresholds.days)), yearMonthOf(addDays(day, thresholds.days)));
  const soon = instantAt(Date.parse(enteredAt) + (thresholds.days + 1) * 86_400_000);
  const next = view
    .narrowed({ asOf: earlier(soon, view.cut.asOf) })
    .entries(subject, ['EmployeePaid'], { enteredAt, position });
  const isLive = (paid: Paid): boolean => paid.enteredAt === paid.recordedAt;
  const candidates = [
    ...around(entered).map((paid) => ({ paid, days: daysBetween(entered, paid.data.checkDate) })),
    ...(recorded === entered ? [] : around(recorded))
      .filter(isLive)
      .map((paid) => ({ paid, days: daysBetween(recorded, paid.data.checkDate) })),
    ...(enteredAt === recordedAt ? sentSoonAfter(change, scope) : []),
    ...next.map((paid) => ({
      paid,
      days: daysBetween(entered, later(paid.data.checkDate, context.dayOf(paid.enteredAt))),
    })),
  ];
  return candidates
    .filter(({ paid, days }) => Math.abs(days) <= thresholds.days && isPayable(paid.data) && scope.stands(paid))
    .sort((a, b) => Number(a.days < 0) - Number(b.days < 0) || Math.abs(a.days) - Math.abs(b.days))[0];
}

const whenOf = ({ days, paid: { data } }: Near): string =>
  `${days === 0 ? 'on the day of' : `${counted(Math.abs(days), 'day')} ${days > 0 ? 'before' : 'after'}`} PAR ${data.controlNumber} (net ${data.net}, dated ${data.checkDate})`;

function* findingsOf(employeeId: EmployeeId, scope: Scope): Iterable<Found> {
  const dayOf = ({ entry }: Change): IsoDate => scope.context.dayOf(entry.enteredAt);
  const left = changesOf(employeeId, scope);
  for (let change = left.shift(); change; change = left.shift()) {
    const [first, began] = [change, dayOf(change)];
    const at = left.findIndex(
      (next) => next.to === first.from && daysBetween(began, dayOf(next)) <= LONGEST_ROUND_TRIP,
    );
    const steps = [first, ...left.splice(0, at + 1)];
    const [found] = steps.flatMap((step) => {
      const near = nearestPay(step.entry, scope);
      return near ? { step, near } : [];
    });
    if (!found) continue;
    const told = steps.map((step, index) => {
      const what =
        index > 0 && index === steps.length - 1 ? 'changed it back' : `changed the account from ${step.text}`;
      return `${step.entry.actor} ${what} on ${dayOf(step)}${step === found.step ? `, ${whenOf(found.near)}` : ''}`;
    });
    const { paid } = found.near;
    yield {
      employeeId,
      severity: steps.length > 1 ? 'high' : 'medium',
      detail: told.join('; '),
      entries: [...steps.map(({ entry }) => entry), ...(paid.position > first.entry.position ? [paid] : [])],
      context: [paid],
    };
  }
}

/** An account that replaces another close to a pay. It is worse if the old one then comes back. */
export const accountChangedNearPay: AuditTest = {
  *find(scope) {
    const [seen, again] = [new Set<Subject>(), new Set<Subject>()];
    for (const { subject } of scope.recorded({ types: ['BankAccountSet'] }))
      (seen.has(subject) ? again : seen).add(subject);
    for (const subject of [...again].sort())
      if (scope.wasActive(subject)) yield* findingsOf(employeeIdOf(subject), scope);
  },
};
