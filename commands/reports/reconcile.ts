import * as E from 'fp-ts/lib/Either.js';
import { GENERAL_LEDGER } from '../../domain/forms/layouts/accounting.js';
import { readRecords } from '../../domain/forms/layouts/read-records.js';
import { UCRS } from '../../domain/forms/layouts/ucrs.js';
import type { BankFile, Flows } from '../../domain/records/pay/payments.js';
import { isIn } from '../../domain/records/pay/payments.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { add, dec, decOrZero, isPositive, isZero, money, negated, sum, ZERO } from '../../domain/values/decimal.js';
import type { Fault, Outcome } from '../../domain/values/refusal.js';
import { counted, refuse } from '../../domain/values/refusal.js';
import type { QueryContext } from '../core/declarations.js';
import { query } from '../core/declarations.js';
import { optional, yearMonth } from '../core/parameters.js';
import type { BankIssue, Booked } from '../core/readers/payments.js';
import { PaymentReader } from '../core/readers/payments.js';
import { closingOf } from '../core/records.js';
import { BankFileContents } from '../exports/bank-file.js';
import { EXPORTS } from '../exports/catalog.js';
import { FILE_EDITION } from '../exports/editions.js';
import type { Summary } from '../exports/export.js';
import { issuesOf } from '../exports/issues.js';
import { makingOf } from '../exports/make-file.js';
import { amountFor } from '../exports/vendors.js';
import { registerLines } from './disbursements.js';

export interface TieLine {
  /** Whose or which it is. */
  readonly of: string;
  readonly pars: DecimalText;
  readonly other: DecimalText;
  readonly difference: DecimalText;
}

export interface Tie extends Omit<TieLine, 'of'> {
  readonly name: string;
  /** What the other side is made of. */
  readonly parts: readonly { readonly part: string; readonly amount: DecimalText }[];
  /** Those on which the two sides differ. */
  readonly lines: readonly TieLine[];
}

export interface Reconciliation {
  readonly month: string;
  readonly ok: boolean;
  readonly ties: readonly Tie[];
  /** What ties, and still needs doing. */
  readonly notes: readonly Fault[];
}

/** The two sides of one tie, line by line. */
class Sides {
  private readonly lines = new Map<string, [Decimal, Decimal]>();
  private readonly parts = new Map<string, Decimal>();

  constructor(readonly name: string) {}

  pars(of: string, amount: Decimal): void {
    const [pars, other] = this.lines.get(of) ?? [ZERO, ZERO];
    if (!isZero(amount)) this.lines.set(of, [add(pars, amount), other]);
  }

  other(of: string, part: string, amount: Decimal): void {
    const [pars, other] = this.lines.get(of) ?? [ZERO, ZERO];
    if (isZero(amount)) return;
    this.lines.set(of, [pars, add(other, amount)]);
    this.parts.set(part, add(this.parts.get(part) ?? ZERO, amount));
  }

  tie(): Tie {
    const all = [...this.lines];
    const shown = (pars: Decimal, other: Decimal): Omit<TieLine, 'of'> => ({
      pars: money(pars),
      other: money(other),
      difference: money(pars.minus(other)),
    });
    return {
      name: this.name,
      ...shown(
        sum(all, ([, [pars]]) => pars),
        sum(all, ([, [, other]]) => other),
      ),
      parts: Array.from(this.parts, ([part, amount]) => ({ part, amount: money(amount) })),
      lines: all.flatMap(([of, [pars, other]]) => (pars.eq(other) ? [] : { of, ...shown(pars, other) })),
    };
  }
}

const NET_PARTS: readonly (readonly [keyof Flows, string, sign: 1 | -1])[] = [
  ['sent', 'money that went out', 1],
  ['back', 'money that came back', -1],
  ['payable', 'rise in what is owed to employees', 1],
  ['receivable', 'rise in what employees owe', -1],
  ['writtenOff', 'written off', -1],
];

/** One month's PARs, held against each account that is given of them. */
class MonthsBooks {
  readonly notes: Fault[] = [];
  private readonly net = new Sides('net pay');
  private readonly bank = new Sides('bank files');
  private readonly register = new Sides('check register');
  private readonly ledger = new Sides('general ledger');
  private readonly ucrs = new Sides('UCRS');
  private readonly vendors = memoized((link: string) => new Sides(`vendor ${link}`));
  private readonly links = new Set<string>();
  private readonly reader: PaymentReader;
  private readonly files: readonly BankIssue[];
  private readonly linksAt = memoized((knownAt: number | undefined) =>
    rowsOf(
      (knownAt === undefined ? this.context.view : this.context.view.narrowed({ asOf: undefined, knownAt })).tables,
      'ngo',
    ),
  );

  constructor(
    private readonly month: string,
    private readonly context: QueryContext,
  ) {
    this.reader = new PaymentReader(context.view, context.settings);
    this.files = this.reader.issues.filter(({ data }) => data.period?.startsWith(month));
    let unissued = 0;
    for (const booked of this.reader.inPeriod(context, month)) {
      this.postPay(booked);
      this.postVendors(booked);
      unissued += booked.book.payments.filter(
        ({ status, date }) => status === 'unissued' && date.startsWith(month),
      ).length;
    }
    if (unissued > 0)
      this.notes.push({
        cause: `${counted(unissued, 'payment')} of the month not yet in a bank file`,
        remedy: `export nacha --month ${month}`,
      });
    for (const issue of this.files) this.postBankFile(issue);
    this.postFiles();
  }

  ties(): Tie[] {
    return [
      this.net,
      this.bank,
      ...[...this.links].sort().map(this.vendors),
      this.ledger,
      this.ucrs,
      this.register,
    ].map((sides) => sides.tie());
  }

  private isOwn(file: BankFile | undefined): file is BankFile {
    return file?.period.startsWith(this.month) === true;
  }

  private postPay({ employeeId, pays, book }: Booked): void {
    const { month, ledger } = this;
    const who = `employee ${employeeId}`;
    for (const { data } of pays) {
      for (const sides of [this.net, this.register]) sides.pars(who, dec(data.net));
      ledger.pars('salaries and wages', dec(data.grosses.total));
      ledger.pars('net pay', dec(data.net));
      for (const { gtn, type, amount } of data.deductions) {
        ledger.pars(`GTN ${gtn}`, dec(amount));
        if (type === 'C') ledger.pars('benefits', dec(amount));
      }
      for (const { plan, amount } of data.ucrs.plans) this.ucrs.pars(`plan ${plan}`, dec(amount));
    }
    for (const movement of book.movements.filter((each) => isIn(each, month)))
      for (const [flow, part, sign] of NET_PARTS)
        this.net.other(who, part, sign > 0 ? movement[flow] : movement[flow].neg());
    for (const line of registerLines(book, month))
      for (const column of ['deposit', 'check', 'waiting', 'other'] as const)
        this.register.other(who, column, decOrZero(line[column]));
    for (const { file, amount, reversal, par, toReplace } of book.payments) {
      if (this.isOwn(file)) this.bank.pars(`file ${file.id}`, amount);
      if (this.isOwn(reversal?.file)) this.bank.pars(`file ${reversal.file.id}`, amount.neg());
      if (isPositive(toReplace))
        this.notes.push({
          employeeId,
          cause: `${money(toReplace)} came back and has not been paid again`,
          remedy: `replace ${employeeId} --par ${par}`,
        });
    }
  }

  private vendor(link: string): Sides {
    this.links.add(link);
    return this.vendors(link);
  }

  private postVendors({ employeeId, book }: Booked): void {
    const who = `employee ${employeeId}`;
    for (const [number, { data }] of book.pars) {
      const [file, isOfMonth] = [book.remitted.get(number), data.ucrs.month === this.month];
      for (const link of this.linksAt(file?.position)) {
        const amount = amountFor(data, link);
        if (isZero(amount) || (!isOfMonth && !this.isOwn(file))) continue;
        const sides = this.vendor(link.link);
        if (isOfMonth) sides.pars(who, amount);
        else sides.other(who, "other months' PARs in these files", amount.neg());
        if (this.isOwn(file)) continue;
        const part = file
          ? "in other months' files"
          : book.unremitted.has(number)
            ? 'still to be sent'
            : 'cancelled before it was sent, or settled by hand';
        sides.other(who, part, amount);
      }
    }
  }

  private postBankFile(issue: BankIssue): void {
    const { view } = this.context;
    const closing = view.commits.closingFrom(issue.position);
    const { totals = [] } = (closing ? closingOf(closing).data.result : {}) as Summary;
    const [file, entries] = [
      `file ${issue.position}`,
      new BankFileContents(makingOf(issue.data, this.context, undefined)).entries,
    ];
    const recorded = (name: string): Decimal => decOrZero(totals.find(({ total }) => total === name)?.amount);
    for (const part of ['deposits', 'checks', 'reversals']) this.bank.other(file, part, recorded(part));
    for (const { link, employeeId, amount = ZERO } of entries) {
      if (!link) continue;
      this.vendor(link.link).other(`employee ${employeeId}`, "in the month's bank files", amount);
      this.bank.pars(`${file}, vendors`, amount);
    }
    this.bank.other(`${file}, vendors`, 'vendors', recorded('vendors'));
    const before = this.reader.issues[this.reader.issues.indexOf(issue) - 1];
    for (const [carried = [], sign] of [
      [issue.data.carried, 1],
      [before?.data.carried, -1],
    ] as const)
      for (const { link, employeeId, amount } of carried)
        this.vendor(link).other(
          `employee ${employeeId}`,
          'change in what is carried forward',
          dec(sign > 0 ? amount : negated(amount)),
        );
  }

  /** Each file is made as it would be now, and read as its consumer would read it. */
  private postFiles(): void {
    const [ledger, ucrs] = [this.made('general-ledger'), this.made('ucrs')];
    for (const { values } of readRecords('the general ledger file', Object.values(GENERAL_LEDGER), ledger)) {
      const { kind, gtn, debit, credit } = values as Readonly<Record<string, DecimalText | undefined>>;
      const charged = decOrZero(debit).minus(decOrZero(credit));
      const name = { S: 'salaries and wages', B: 'benefits' }[kind as string];
      if (name) this.ledger.other(name, name, charged);
      else if (kind)
        this.ledger.other(
          gtn ? `GTN ${gtn}` : 'net pay',
          gtn ? 'withheld' : 'net pay, with receivables',
          charged.neg(),
        );
    }
    for (const { layout, values } of readRecords('the UCRS file', Object.values(UCRS), ucrs))
      if (layout === UCRS.planTotal)
        this.ucrs.other(`plan ${values.plan}`, `plan ${values.plan}`, decOrZero(values.amount as DecimalText));
  }

  private *made(name: 'general-ledger' | 'ucrs'): Iterable<string> {
    const { view } = this.context;
    const head = view.log.lastRecord();
    const terms = {
      name,
      period: this.month,
      asOf: view.cut.asOf ?? null,
      position: view.cut.knownAt ?? head?.position ?? 0,
      createdAt: head?.recordedAt ?? '',
      edition: FILE_EDITION,
    };
    const { totals = [] } = (yield* EXPORTS[name].records(makingOf(terms, this.context, undefined))) ?? {};
    const issued = issuesOf(view, name).findLast(({ data }) => data.period === this.month);
    const closing = issued && view.commits.closingFrom(issued.position);
    if (closing && JSON.stringify((closingOf(closing).data.result as Summary).totals) !== JSON.stringify(totals))
      this.notes.push({
        cause: `the month has changed since file ${issued.position} (${name}) was issued`,
        remedy: `export ${name} --month ${this.month}, to replace it`,
      });
  }
}

export const reconcile = query({
  name: 'reconcile',
  summary:
    "Tie a month's PARs to the money that moved, the bank files, each vendor, the general ledger, UCRS and the register",
  example: 'reconcile --month 2026-01',
  role: 'auditor',
  subsystem: 'HR',
  parameters: { month: optional(yearMonth('the month of the check dates (default: this one)')) },
  ask({ month: given }, context): Outcome<Reconciliation[]> {
    if (context.view.isLimited)
      return refuse('forbidden', "the books are the whole campus's", 'use a token that is not limited to departments');
    const month = given ?? context.today().slice(0, 7);
    const books = new MonthsBooks(month, context);
    const ties = books.ties();
    return E.right([{ month, ok: ties.every(({ lines }) => lines.length === 0), ties, notes: books.notes }]);
  },
});
