import type { Employee } from '../../../domain/records/employee/record.js';
import type { Entry, Settings } from '../../../domain/records/log/events.js';
import type { Issue } from '../../../domain/records/log/file-events.js';
import { employeeSubject, fileSubject } from '../../../domain/records/log/subjects.js';
import type { BankFile, Payment, PaymentMethod, PaymentStatus } from '../../../domain/records/pay/payments.js';
import { isIn, PAYMENT_EVENT_TYPES, whenOf } from '../../../domain/records/pay/payments.js';
import type { SentFile } from '../../../domain/rules/edits/prenotes.js';
import { takesDeposits } from '../../../domain/rules/edits/prenotes.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { Instant } from '../../../domain/values/calendar/instants.js';
import { localDate } from '../../../domain/values/calendar/instants.js';
import type { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { derived, memoized } from '../../../domain/values/collections.js';
import { isPositive, isZero, money } from '../../../domain/values/decimal.js';
import { payPeriods } from '../../../projections/par-history.js';
import { paymentMarks } from '../../../projections/payment-marks.js';
import type { PaymentEntry } from '../../../projections/payments.js';
import { PAYMENT_SOURCES, PaymentBook } from '../../../projections/payments.js';
import { ucrs } from '../../../projections/ucrs.js';
import type { CommandContext, NewEvent } from '../declarations.js';
import { wholeResult } from '../long-results.js';
import type { Parts, View } from '../view.js';
import type { Paid, Person, Reading } from './pays.js';
import { batchesOf, personIn } from './pays.js';

export type BankIssue = Entry<'FileIssued'>;

export const bankFileOf = (
  id: number,
  { position, period, createdAt, edition }: Pick<Issue, 'position' | 'period' | 'createdAt' | 'edition'>,
  timeZone: string,
): BankFile => ({
  id,
  position,
  period: period ?? '',
  day: localDate(createdAt as Instant, timeZone),
  isFirstEdition: edition === undefined,
});

export const sentFilesIn = (view: View): SentFile[] =>
  view
    .unlimited()
    .entries(fileSubject('nacha'), ['FileIssued'])
    .flatMap(({ data: { position, prenotesEffective } }) => (prenotesEffective ? { position, prenotesEffective } : []));

type Who = Omit<Person, 'employee'> & Partial<Person>;

/** A bank file that is being made, and how it pays. */
export interface NextFile {
  readonly file: BankFile;
  holdsBack(employeeId: EmployeeId): boolean;
  way(person: Who, payment: Payment): Pick<Payment, 'method' | 'checkNumber'>;
}

type CheckList = readonly { readonly employeeId: string; readonly par: number; readonly checkNumber: string }[];

/** Reads payment books. It is made once for a view, and keeps what it has read of the bank files. */
export class PaymentReader {
  readonly issues: readonly BankIssue[];
  readonly files: readonly BankFile[];
  private readonly heldBack: ReadonlyMap<number, ReadonlySet<string>>;
  /** What a file held back goes in a later one, whatever that one's period. */
  private readonly everHeldBack: ReadonlySet<EmployeeId>;
  private readonly checksIn = memoized((id: number) => {
    const closing = this.view.commits.closingFrom(id);
    const { checks = [] } = (closing ? wholeResult(this.view.log, closing) : {}) as { checks?: CheckList };
    return new Map(checks.map(({ employeeId, par, checkNumber }) => [`${employeeId} ${par}`, checkNumber]));
  });

  constructor(
    private readonly view: View,
    { timeZone }: Pick<Settings, 'timeZone'>,
    private readonly next?: NextFile,
  ) {
    // What has gone to the bank has gone, whatever stamp its file was given.
    const files = next && !next.file.isFirstEdition ? view.narrowed({ asOf: undefined }) : view;
    this.issues = files.unlimited().entries(fileSubject('nacha'), ['FileIssued']);
    this.files = this.issues.map(({ position, data }) => bankFileOf(position, data, timeZone));
    this.heldBack = new Map(this.issues.map(({ position, data }) => [position, new Set(data.heldBack)]));
    this.everHeldBack = new Set(this.issues.flatMap(({ data }) => (data.heldBack ?? []) as EmployeeId[]));
  }

  /** The whole book, with any entries that are decided and not yet recorded. */
  whole(person: Who, decided: readonly PaymentEntry[] = []): PaymentBook {
    return this.folded(person, [...person.view.entries(person.subject, PAYMENT_SOURCES), ...decided]);
  }

  /** A book that is right for these PARs and for all that has gone astray. It reads no more pay than that takes. */
  around(person: Who, pays: readonly Paid[]): PaymentBook {
    const { view, subject } = person;
    if (this.everHeldBack.has(person.employeeId)) return this.whole(person);
    if (!view.has(paymentMarks, subject)) return this.folded(person, pays);
    const marked = view
      .state<readonly IsoDate[]>(paymentMarks, subject)
      .flatMap((periodEnd) =>
        view
          .entriesWithin(subject, [[payPeriods, periodEnd]], 'EmployeePaid')
          .filter(({ data }) => data.periodEnd === periodEnd),
      );
    const entries = [...pays, ...marked, ...view.entries(subject, PAYMENT_EVENT_TYPES)];
    const book = this.folded(person, [...new Map(entries.map((entry) => [entry.position, entry])).values()]);
    // A debt can be set off against any later pay.
    return book.debts.all.length > 0 ? this.whole(person) : book;
  }

  /** Everyone with pay in the month of a period, and everyone whose money has ever gone astray. */
  whoseIn(period: string): EmployeeId[] {
    const { view } = this;
    const ids = [
      ...view.employeeIds(ucrs, period.slice(0, 7)),
      ...view.employeeIds(paymentMarks),
      ...this.everHeldBack,
    ];
    return [...new Set(ids)].sort();
  }

  /** Each of them, with the pay of the month or the check date. */
  *inPeriod(reading: Reading, period: string): Iterable<Booked> {
    const parts: Parts = [[ucrs, period.slice(0, 7)]];
    for (const [batch, view] of batchesOf(reading, () => this.whoseIn(period)))
      for (const person of batch.flatMap((id) => personIn(view, id))) {
        const pays = view
          .entriesWithin(person.subject, parts, 'EmployeePaid')
          .filter(({ data }) => isIn(whenOf(data), period));
        yield { ...person, pays, book: this.around(person, pays) };
      }
  }

  private folded(person: Who, entries: readonly PaymentEntry[]): PaymentBook {
    const { next } = this;
    const { employeeId } = person;
    return new PaymentBook(entries, {
      files: next ? [...this.files, next.file] : this.files,
      holdsBack: (file) =>
        file === next?.file ? next.holdsBack(employeeId) : this.heldBack.get(file.id)?.has(employeeId) === true,
      way: (file, payment) => {
        if (file === next?.file) return next.way(person, payment);
        const checkNumber = this.checksIn(file.id).get(`${employeeId} ${payment.par}`);
        return { method: checkNumber ? 'check' : 'deposit', checkNumber };
      },
    });
  }
}

export type Booked = Person & { readonly pays: readonly Paid[]; readonly book: PaymentBook };

/** How a payment will go out, unless the record changes first. */
export const methodFor = (
  employee: Employee | undefined,
  { byCheck }: Payment,
  date: IsoDate,
  sent: readonly SentFile[],
): PaymentMethod =>
  !byCheck && employee?.bankAccount && takesDeposits(employee.bankAccount, date, sent) ? 'deposit' : 'check';

export interface PaymentRow {
  readonly employeeId: EmployeeId;
  readonly par: number;
  /** 1, and one more for each replacement. */
  readonly sequence: number;
  /** `set-off` when all of the net went toward what the employee owed. Before it is issued: as the record stands. */
  readonly method: PaymentMethod | 'set-off';
  readonly amount: DecimalText;
  readonly status: PaymentStatus;
  readonly kind: Payment['kind'];
  readonly date: IsoDate;
  readonly setOff: DecimalText;
  readonly checkNumber: string | null;
  /** The id of the bank file. */
  readonly file: number | null;
  readonly returnCode: string | null;
  readonly note: string | null;
}

function noteOn({ status, toReplace, reversal, par }: Payment, book: PaymentBook): string | null {
  if (isPositive(toReplace)) return `${money(toReplace)} waits for replace`;
  if (reversal && status === 'issued')
    return reversal.file
      ? 'its reversal came back'
      : reversal.lapsedIn
        ? 'its reversal was not sent'
        : `to be reversed by ${reversal.by}`;
  const cancellation = book.cancellations.get(par);
  return cancellation ? `cancelled by PAR ${cancellation.controlNumber}` : null;
}

export const paymentRows = (
  { employeeId, employee }: Person,
  book: PaymentBook,
  sent: readonly SentFile[],
): PaymentRow[] =>
  book.payments
    .toSorted((a, b) => a.par - b.par)
    .map((payment) => ({
      employeeId,
      par: payment.par,
      sequence: book.payments.filter(({ par }) => par === payment.par).indexOf(payment) + 1,
      method: isZero(payment.amount) ? 'set-off' : (payment.method ?? methodFor(employee, payment, payment.date, sent)),
      amount: money(payment.amount),
      status: payment.status,
      kind: payment.kind,
      date: payment.date,
      setOff: money(payment.setOff),
      checkNumber: payment.checkNumber ?? null,
      file: payment.file?.id ?? null,
      returnCode: payment.returnCode ?? null,
      note: noteOn(payment, book),
    }));

/** One employee's book for a command: as it stands, or as some of the command's events will leave it. */
export function bookOf(employeeId: EmployeeId, context: CommandContext, events: readonly NewEvent[] = []): PaymentBook {
  const { current, settings, position, stamp, recordedAt } = context;
  const person = { employeeId, subject: employeeSubject(employeeId), view: current };
  const decided = events.flatMap((event, at) =>
    PAYMENT_SOURCES.some((type) => type === event.type)
      ? ({ ...event, position: position + at + 1, enteredAt: stamp, recordedAt, actor: '' } as PaymentEntry)
      : [],
  );
  return readerOf(current)(settings).whole(person, decided);
}

export const readerOf = derived((view: View) => memoized((settings: Settings) => new PaymentReader(view, settings)));
