import type { AchBatch, AchEntry } from '../../domain/forms/layouts/nacha-file.js';
import type { BankAccount } from '../../domain/records/employee/record.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { BankFile, Payment } from '../../domain/records/pay/payments.js';
import { isPayable, isWritten } from '../../domain/records/pay/payments.js';
import { CHECKS } from '../../domain/records/tables/findings.js';
import { PARAMETERS, parameterRow } from '../../domain/records/tables/parameters.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { isMaskedAccount } from '../../domain/rules/checks/identity.js';
import type { SentFile } from '../../domain/rules/edits/prenotes.js';
import { isPrenoteDue } from '../../domain/rules/edits/prenotes.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId, Sealed } from '../../domain/values/codecs.js';
import { byText, groupBy, later } from '../../domain/values/collections.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { dec, isZero, money, negated } from '../../domain/values/decimal.js';
import type { Fault } from '../../domain/values/refusal.js';
import { invariant } from '../../domain/values/refusal.js';
import { holds } from '../../projections/holds.js';
import { openHolds } from '../core/readers/holds.js';
import type { BankIssue, Booked } from '../core/readers/payments.js';
import { bankFileOf, methodFor, PaymentReader, sentFilesIn } from '../core/readers/payments.js';
import type { Person } from '../core/readers/pays.js';
import { people } from '../core/readers/pays.js';
import type { Making, PaperCheck } from './export.js';
import type { Carried, Link, Remittance } from './vendors.js';
import { amountFor, netted, withinCredits } from './vendors.js';

/** One entry of a bank file, with what it is for. */
export interface BankEntry extends AchEntry {
  readonly employeeId: EmployeeId;
  readonly kind: 'deposit' | 'prenote' | 'reversal' | 'vendor';
  readonly date: IsoDate;
  readonly payment?: Payment;
  readonly link?: Link;
}

export interface BankBatch extends AchBatch {
  readonly entries: readonly BankEntry[];
}

/** All that one bank file sends. */
export class BankFileContents {
  readonly entries: BankEntry[] = [];
  readonly checks: PaperCheck[] = [];
  readonly setOffs: Decimal[] = [];
  readonly warnings: Fault[] = [];
  readonly heldBack: EmployeeId[] = [];
  readonly carried: readonly Carried[];
  readonly issues: readonly BankIssue[];
  /** Whether it holds anything that no earlier file does, prenotes aside. */
  isNew = false;
  nextCheck: number;
  lastCheckDate: IsoDate;
  private readonly file: BankFile;
  private readonly sent: readonly SentFile[];
  private readonly links: readonly Link[];

  constructor(private readonly making: Making) {
    const { view, settings, period, month } = making;
    this.file = bankFileOf(0, { ...making.terms, period }, settings.timeZone);
    [this.sent, this.links] = [sentFilesIn(view), rowsOf(view.tables, 'ngo')];
    // The first edition knew no holds, and its files must come out as they did.
    const held = new Set(
      this.file.isFirstEdition ? [] : view.employeeIds(holds).filter((id) => openHolds(view, id).length > 0),
    );
    const reader = new PaymentReader(view, settings, {
      file: this.file,
      holdsBack: (employeeId) => held.has(employeeId),
      way: ({ employee }, payment) => ({
        method: this.isMasked(employee?.bankAccount) ? 'check' : methodFor(employee, payment, payment.date, this.sent),
      }),
    });
    this.issues = reader.issues;
    const last = this.issues.at(-1)?.data;
    this.nextCheck = Math.max(
      last?.nextCheck ?? 1,
      Number(parameterRow(view.tables, PARAMETERS.lowestCheckNumber)?.value ?? 1),
    );
    this.lastCheckDate = (period === month.name ? month.begin : period) as IsoDate;
    const carriedOf = groupBy(last?.carried ?? [], ({ employeeId }) => employeeId);
    const remittances: Remittance[] = [];
    const vendorEntryOf = new Map<EmployeeId, Pick<BankEntry, 'name'> & { readonly ssn: Sealed | undefined }>();
    for (const booked of reader.inPeriod(making, period)) {
      const { employeeId, employee, book } = booked;
      if (held.has(employeeId)) this.holdBack(booked);
      for (const payment of book.payments) this.addPayment(booked, payment);
      const own = this.remittancesOf(booked, carriedOf.get(employeeId) ?? []);
      if (own.length > 0) vendorEntryOf.set(employeeId, { name: employee.elements.name, ssn: employee.elements.ssn });
      remittances.push(...own);
    }
    const { sent, carried } = withinCredits(remittances);
    this.carried = carried;
    for (const { link, employeeId, periodEnd, date, amount } of sent) {
      const { name = '', ssn } = vendorEntryOf.get(employeeId) ?? {};
      const about = [link.plan, link.source, employeeId, making.open(ssn), periodEnd.replaceAll('-', '')];
      const { routing, account, accountType } = link;
      const addenda = `${about.join('*')}\\`;
      this.entries.push({
        kind: 'vendor',
        employeeId,
        name,
        routing,
        account,
        accountType,
        amount,
        addenda,
        date,
        link,
      });
    }
    for (const { link, employeeId, amount } of carried)
      this.warnings.push({
        employeeId,
        cause: `vendor ${link} owes back ${negated(amount)}, more than this file sends it`,
        remedy: 'none; the next bank file takes it',
      });
  }

  /** Deposits and prenotes first, then vendors, then reversals. */
  batches(): BankBatch[] {
    const notes = [...people(this.making)].flatMap((person) => {
      const { bankAccount } = person.employee;
      return bankAccount && isPrenoteDue(bankAccount, this.sent) && !this.isMasked(bankAccount)
        ? this.entryFor('prenote', person, bankAccount, undefined, this.lastCheckDate)
        : [];
    });
    const groups = groupBy([...this.entries, ...notes], ({ kind, link, date }) =>
      link ? `2 ${link.sortGroup} ${link.link} ${date}` : `${kind === 'reversal' ? 3 : 1} ${date}`,
    );
    return [...groups].sort(byText(([key]) => key)).map(([, entries]) => {
      const [{ link, kind, date }] = entries;
      const description = link ? `PLAN ${link.plan}` : kind === 'reversal' ? 'REVERSAL' : 'PAYROLL';
      return { description, discretionary: link?.name, effectiveDate: date, entries };
    });
  }

  private isMasked(bank: BankAccount | undefined): boolean {
    return !this.file.isFirstEdition && isMaskedAccount(this.making.open(bank?.account));
  }

  private holdBack({ employeeId, book }: Booked): void {
    this.heldBack.push(employeeId);
    for (const { par, amount, status } of book.payments)
      if (status === 'unissued')
        this.warnings.push({
          employeeId,
          cause: `HELD: ${money(amount)} of PAR ${par} is left out of this file`,
          remedy: `see show holds ${employeeId}; the first bank file after the release has it`,
        });
  }

  private entryFor(
    kind: BankEntry['kind'],
    { employeeId, employee }: Person,
    bank: BankAccount | undefined,
    amount: Decimal | undefined,
    date: IsoDate,
  ): BankEntry {
    invariant(bank, 'a deposit has an account');
    const { routing, accountType } = bank;
    const account = this.making.open(bank.account);
    return { kind, employeeId, name: employee.elements.name, routing, account, accountType, amount, date };
  }

  private addPayment(person: Person, payment: Payment): void {
    const { employeeId, employee, view } = person;
    const { par, amount, setOff, date, reversal, method } = payment;
    if (reversal?.lapsedIn === this.file)
      this.warnings.push({
        employeeId,
        cause: `the deposit of PAR ${par} is NOT REVERSED: that had to be by ${reversal.by}, and before any of it was repaid`,
        remedy: 'collect it: see show receivables',
      });
    if (reversal?.file === this.file) {
      // It goes to the account that the deposit went to.
      const then = view.narrowed({ asOf: undefined, knownAt: payment.file?.position }).employee(employeeId);
      this.entries.push({
        ...this.entryFor('reversal', person, then?.bankAccount, amount.neg(), reversal.date ?? date),
        payment,
      });
      this.isNew = true;
    }
    if (payment.file !== this.file) return;
    this.isNew = true;
    if (!isZero(setOff)) {
      this.setOffs.push(setOff);
      this.warnings.push({
        employeeId,
        cause: `${money(setOff)} of PAR ${par} goes toward what the employee owes, and ${money(amount)} is paid`,
        remedy: 'none',
      });
    }
    if (isZero(amount)) return;
    if (this.isMasked(employee.bankAccount))
      this.warnings.push({
        employeeId,
        message: CHECKS.maskedAccount,
        cause: `the account number is masked, so PAR ${par} is paid by check`,
        remedy: 'import all of it, from a check or the bank',
      });
    if (method === 'deposit')
      this.entries.push({ ...this.entryFor('deposit', person, employee.bankAccount, amount, date), payment });
    else
      this.checks.push({
        checkNumber: payment.checkNumber ?? String(this.nextCheck++),
        employeeId,
        par,
        net: money(amount),
      });
  }

  /** Pay of the file's own dates, and not what is left over from others. */
  private isOwn(par: Par): boolean {
    return isPayable(par) && (!isWritten(par) || par.checkDate.startsWith(this.making.period));
  }

  private remittancesOf({ employeeId, book }: Booked, carried: readonly Carried[]): Remittance[] {
    const pars = [...book.pars.values()].filter(({ data }) => book.remitted.get(data.controlNumber) === this.file);
    const today = later(this.file.day, this.making.period.length > 7 ? (this.making.period as IsoDate) : undefined);
    for (const { data, position } of pars) {
      if (this.isOwn(data)) this.lastCheckDate = later(this.lastCheckDate, data.checkDate);
      const isSent = this.links.some((link) => !isZero(amountFor(data, link)));
      this.isNew ||= this.isOwn(data) || isSent;
      if (
        isSent &&
        !this.isOwn(data) &&
        this.issues.some((issue) => issue.data.edition === undefined && issue.position > position)
      )
        this.warnings.push({
          employeeId,
          cause: `the vendors were never sent the ${isPayable(data) ? 'check' : data.payType} on PAR ${data.controlNumber}, and are sent it now`,
          remedy: `if it has been settled with them, say so first: mark-settled ${employeeId} --par ${data.controlNumber}`,
        });
    }
    return this.links.flatMap((link) => {
      const shared = { link, employeeId };
      const own = [
        ...carried.flatMap(({ link: number, periodEnd, amount }) =>
          number === link.link ? { ...shared, periodEnd, date: today, amount: dec(amount), mayWait: true } : [],
        ),
        ...pars.map(({ data }) => ({
          ...shared,
          periodEnd: data.periodEnd,
          date: this.isOwn(data) ? data.checkDate : today,
          amount: amountFor(data, link),
          mayWait: !isPayable(data),
        })),
      ];
      return netted(own.filter(({ amount }) => !isZero(amount)));
    });
  }
}

const MOST_TRACES = 9_999_999;

/** Trace numbers go on from file to file, so that a return names one entry. The first edition began each file at 1. */
export function firstTraceOf({ terms }: Making, issues: readonly BankIssue[], entries: number): number {
  if (terms.edition === undefined) return 1;
  const next = issues.at(-1)?.data.nextTrace ?? 1 + issues.reduce((most, { data }) => Math.max(most, data.records), 0);
  return next + entries > MOST_TRACES ? 1 : next;
}
