import type { DataOf, Entry } from '../domain/records/log/events.js';
import { type Par, paysPeriod } from '../domain/records/pay/par.js';
import type { BankFile, Flows, Movement, Payment, When } from '../domain/records/pay/payments.js';
import { isPayable, isWritten, PAYMENT_EVENT_TYPES, whenOf, whenOn } from '../domain/records/pay/payments.js';
import { later } from '../domain/values/collections.js';
import type { Decimal } from '../domain/values/decimal.js';
import {
  add,
  atLeastZero,
  dec,
  decOrZero,
  isNegative,
  isPositive,
  isZero,
  least,
  sum,
  ZERO,
} from '../domain/values/decimal.js';
import { invariant } from '../domain/values/refusal.js';
import type { Debt } from './debts.js';
import { Debts, isReissuedBy } from './debts.js';

export const PAYMENT_SOURCES = ['EmployeePaid', 'PayReopened', 'TransactionEntered', ...PAYMENT_EVENT_TYPES] as const;
export type PaymentEntry = Entry<(typeof PAYMENT_SOURCES)[number]>;

/** What the bank files did for one employee. */
export interface Disbursing {
  /** Oldest first. */
  readonly files: readonly BankFile[];
  holdsBack(file: BankFile): boolean;
  way(file: BankFile, payment: Payment): Pick<Payment, 'method' | 'checkNumber'>;
}

/** A keyed overpayment has been repaid, but for the tax that a closed year cannot give back. */
const owedOn = (par: Par): Decimal => (par.receivable ? dec(par.net).neg() : decOrZero(par.laterYear?.tax));

/**
 * One employee's payments and receivables. It is folded on each read from the employee's entries and the bank files
 * between them, in the order of their recording, so it knows the payments of every file that was ever issued.
 */
export class PaymentBook {
  readonly payments: Payment[] = [];
  readonly movements: Movement[] = [];
  readonly debts = new Debts();
  readonly pars = new Map<number, Entry<'EmployeePaid'>>();
  /** By the PAR cancelled. */
  readonly cancellations = new Map<number, Par>();
  /** The file that sent each PAR to its vendors. */
  readonly remitted = new Map<number, BankFile>();
  /** The PARs that their vendors are still to be sent. */
  readonly unremitted = new Set<number>();

  private readonly open = new Set<Payment>();
  private readonly cashed = new Set<number>();
  /** What a hold kept out of its own file goes in the next. */
  private readonly passedOver = new Set<number>();
  private reopening: { readonly par: number; readonly recordedAt: string } | undefined;

  constructor(
    entries: readonly PaymentEntry[],
    private readonly disbursing: Disbursing,
  ) {
    const { files } = disbursing;
    let next = 0;
    const issueBefore = (position: number): void => {
      for (let file = files[next]; file && file.position < position; file = files[++next]) this.issue(file);
    };
    for (const entry of entries.toSorted((a, b) => a.position - b.position)) {
      issueBefore(entry.position);
      this.fold(entry);
    }
    issueBefore(Number.POSITIVE_INFINITY);
  }

  /** The latest payment of a PAR. */
  paymentOf(par: number): Payment | undefined {
    return this.payments.findLast((payment) => payment.par === par);
  }

  private move(
    kind: Movement['kind'],
    par: number | undefined,
    when: When,
    { net = ZERO, sent = ZERO, back = ZERO, payable = ZERO, receivable = ZERO, writtenOff = ZERO }: Partial<Flows>,
    payment?: Payment,
  ): void {
    this.movements.push({
      net,
      sent,
      back,
      payable,
      receivable,
      writtenOff,
      kind,
      par,
      date: when.date,
      month: when.month,
      payment,
    });
  }

  private fold(entry: PaymentEntry): void {
    const { type, data, recordedAt } = entry;
    switch (type) {
      case 'EmployeePaid':
        this.pars.set(data.controlNumber, entry);
        if (data.cancels !== undefined) this.reopening = { par: data.cancels, recordedAt };
        if (isPayable(data)) this.pay(data);
        else if (data.payType === 'overpayment') this.overpaid(data);
        else if (data.payType === 'adjustment') this.adjusted(data);
        else if (data.cancels !== undefined) this.cancel(data, data.cancels);
        break;
      case 'PayReopened':
        this.reopening = { par: data.par, recordedAt };
        break;
      case 'TransactionEntered': {
        const original = recordedAt === this.reopening?.recordedAt && this.pars.get(this.reopening.par);
        if (original) this.debts.of(original.data.controlNumber)?.copies.push(entry.position);
        break;
      }
      case 'PaymentReplaced':
        this.replace(data);
        break;
      case 'PaymentReturned':
        this.returned(data);
        break;
      case 'PaymentCashed':
        this.cash(data);
        break;
      case 'ReversalOrdered': {
        const payment = this.paymentOf(data.par);
        if (payment) payment.reversal = { by: data.by };
        if (payment) this.open.add(payment);
        break;
      }
      case 'VendorsSettled':
        this.unremitted.delete(data.par);
        break;
      case 'ReceivableRepaid':
      case 'ReceivableWrittenOff':
        this.settle(type === 'ReceivableRepaid' ? 'repaid' : 'writtenOff', data);
        break;
      case 'RepaymentPlanSet':
        this.debts.plan = dec(data.amount);
    }
  }

  private opened(given: Pick<Payment, 'par' | 'periodEnd' | 'kind' | 'byCheck' | 'date' | 'amount'>): Payment {
    const payment: Payment = { setOff: ZERO, toReplace: ZERO, status: 'unissued', ...given };
    this.payments.push(payment);
    this.open.add(payment);
    return payment;
  }

  private whenSent(payment: Payment): When {
    const par = payment.kind === 'pay' && this.pars.get(payment.par);
    return par ? whenOf(par.data) : whenOn(payment.date);
  }

  private send(payment: Payment, way: Pick<Payment, 'method' | 'checkNumber'>): void {
    const { amount, kind, par } = payment;
    Object.assign(payment, way, { status: 'issued' });
    const flows = { sent: amount, payable: amount.neg() };
    this.move(kind === 'pay' ? 'pay' : 'replacement', par, this.whenSent(payment), flows, payment);
  }

  private pay(par: Par): void {
    const { controlNumber, periodEnd, checkDate: date, payType, checkNumber } = par;
    const net = dec(par.net);
    this.unremitted.add(controlNumber);
    if (!isPositive(net)) return;
    const byCheck = payType !== 'current';
    const payment = this.opened({ par: controlNumber, periodEnd, kind: 'pay', byCheck, date, amount: net });
    this.move('pay', controlNumber, whenOf(par), { net, payable: net }, payment);
    // A check by hand is for its whole net, and so was a rush check of the release that knew of no receivable.
    const isWhole = payType === 'hand-drawn' || (isWritten(par) && par.edition === undefined);
    if (!isWhole) this.setOffReissue(payment);
    if (paysPeriod(par) && par.cycle !== 'XX' && payType !== 'hand-drawn' && isPositive(this.debts.plan))
      this.setOff(
        payment,
        this.debts.setOff(controlNumber, least(this.debts.plan, payment.amount), this.collectable()),
      );
    if (isWritten(par)) this.send(payment, { method: 'check', checkNumber });
  }

  /** A debt that a reversal is about to clear is not collected a second way. */
  private collectable(): Debt[] {
    const isReversing = ({ par }: Debt): boolean => {
      const payment = this.paymentOf(par.controlNumber);
      return payment?.reversal !== undefined && this.open.has(payment);
    };
    return this.debts.all.filter((debt) => !isReversing(debt));
  }

  private setOffReissue(payment: Payment): void {
    const par = this.debts.all.length > 0 && payment.kind === 'pay' && this.pars.get(payment.par)?.data;
    const debts = par ? this.collectable().filter((debt) => isReissuedBy(debt, par)) : [];
    if (debts.length === 0) return;
    const uncovered = atLeastZero(payment.amount.minus(sum(debts, ({ left }) => left)));
    this.writeOff(this.debts.revive(payment.par, uncovered, debts).neg(), this.whenSent(payment));
    this.setOff(payment, this.debts.setOff(payment.par, payment.amount, debts));
  }

  private writeOff(amount: Decimal, when: When): void {
    if (!isZero(amount)) this.move('write-off', undefined, when, { receivable: amount.neg(), writtenOff: amount });
  }

  private setOff(payment: Payment, amount: Decimal): void {
    if (isZero(amount)) return;
    [payment.amount, payment.setOff] = [payment.amount.minus(amount), add(payment.setOff, amount)];
    this.move('pay', payment.par, this.whenSent(payment), { payable: amount.neg(), receivable: amount.neg() }, payment);
  }

  private overpaid(par: Par): void {
    const [net, amount] = [dec(par.net), dec(par.net).neg()];
    this.unremitted.add(par.controlNumber);
    const receivable = owedOn(par);
    if (par.receivable || isPositive(receivable)) this.debts.raise(par, receivable);
    const kind = par.payType === 'adjustment' ? 'adjustment' : 'overpayment';
    this.move(kind, par.controlNumber, whenOf(par), { net, receivable, back: amount.minus(receivable) });
  }

  /** FICA that was not due is paid back, and FICA that was not taken is owed. */
  private adjusted(par: Par): void {
    const [{ controlNumber, periodEnd, checkDate: date }, amount] = [par, dec(par.net)];
    if (par.receivable) this.overpaid(par);
    if (!isPositive(amount)) return;
    this.unremitted.add(controlNumber);
    const payment = this.opened({ par: controlNumber, periodEnd, kind: 'refund', byCheck: false, date, amount });
    this.move('adjustment', controlNumber, whenOf(par), { net: amount, payable: amount }, payment);
  }

  private cancel(cancellation: Par, cancels: number): void {
    const { controlNumber, periodEnd } = cancellation;
    const [original, net, when] = [this.pars.get(cancels)?.data, dec(cancellation.net), whenOf(cancellation)];
    invariant(original, 'a cancellation is read with the PAR that it cancels');
    this.cancellations.set(cancels, cancellation);
    if (!this.unremitted.delete(cancels)) this.unremitted.add(controlNumber);
    if (original.payType === 'overpayment' || original.receivable) {
      const flows = { ...this.debts.forgive(cancels, owedOn(original)), back: owedOn(original).minus(net) };
      this.move('cancellation', controlNumber, when, { net, ...flows });
      if (isPositive(flows.payable))
        this.opened({
          par: controlNumber,
          periodEnd,
          kind: 'refund',
          byCheck: false,
          date: when.date,
          amount: flows.payable,
        });
      return;
    }
    const payment = this.paymentOf(cancels);
    if (!payment) return;
    const { status, method, amount } = payment;
    const hasGone = (status === 'issued' && method === 'deposit') || this.cashed.has(cancels);
    const back = status === 'issued' && !hasGone ? amount : ZERO;
    const unpaid = status === 'returned' ? payment.toReplace : status === 'unissued' && !hasGone ? amount : ZERO;
    if (hasGone && status === 'unissued') this.send(payment, { method: 'check' });
    if (!hasGone) [payment.status, payment.toReplace] = ['void', ZERO];
    this.open.delete(payment);
    const receivable = net.neg().minus(back).minus(unpaid);
    const own = cancellation.undoes ? receivable.minus(this.debts.undoSetOffs(cancels)) : receivable;
    if (isPositive(own)) this.debts.raise(original, own);
    this.move('cancellation', controlNumber, when, { net, back, payable: unpaid.neg(), receivable }, payment);
    if (cancellation.undoes) this.writeOff(this.debts.undoRevivals(cancels), when);
  }

  private cash({ par, date }: DataOf<'PaymentCashed'>): void {
    const [payment, original] = [this.paymentOf(par), this.pars.get(par)];
    this.cashed.add(par);
    if (payment?.status !== 'void' || !original) return;
    Object.assign(payment, { status: 'issued', method: 'check' });
    this.debts.raise(original.data, payment.amount);
    this.move('cashed', par, whenOn(date), { sent: payment.amount, receivable: payment.amount }, payment);
  }

  private replace({ par, periodEnd, date, byCheck, checkNumber }: DataOf<'PaymentReplaced'>): void {
    const old = this.paymentOf(par);
    invariant(old, 'a replacement is read with the payment that it replaces');
    const amount = old.status === 'returned' ? old.toReplace : old.amount;
    if (old.status === 'issued') {
      old.status = 'void';
      this.move('void', par, whenOn(date), { back: amount, payable: amount }, old);
    }
    old.toReplace = ZERO;
    this.open.delete(old);
    const payment = this.opened({ par, periodEnd, kind: 'replacement', byCheck, date, amount });
    if (checkNumber) this.send(payment, { method: 'check', checkNumber });
  }

  private returned({ par, date, file, code }: DataOf<'PaymentReturned'>): void {
    const own = this.payments.filter((each) => each.par === par);
    const reversed = own.find(({ reversal }) => reversal?.file?.id === file);
    const [payment, original] = [reversed ?? own.find((each) => each.file?.id === file), this.pars.get(par)];
    invariant(payment && original, 'a return is read with its payment');
    const { amount } = payment;
    payment.returnCode = code;
    if (reversed) {
      // If the deposit itself has come back, the two returns leave nothing owed either way.
      const unpaid = payment.toReplace;
      if (payment.status === 'reversed') payment.status = 'issued';
      payment.toReplace = ZERO;
      this.debts.raise(original.data, amount.minus(unpaid));
      const flows = { back: amount.neg(), payable: unpaid.neg(), receivable: amount.minus(unpaid) };
      this.move('reversal returned', par, whenOn(date), flows, payment);
      return;
    }
    const flows = this.cancellations.has(par) ? this.debts.forgive(par, amount) : { payable: amount };
    [payment.status, payment.toReplace] = ['returned', flows.payable];
    this.open.delete(payment);
    this.move('return', par, whenOn(date), { back: amount, ...flows }, payment);
  }

  private settle(as: 'repaid' | 'writtenOff', { amount: text, date }: DataOf<'ReceivableRepaid'>): void {
    const { debts } = this;
    const asked = dec(text);
    const amount = isNegative(asked) ? debts.reinstate(asked.neg(), as).neg() : debts.collect(asked, debts.all, as);
    const flows = { receivable: amount.neg(), [as === 'repaid' ? 'back' : 'writtenOff']: amount };
    this.move(as === 'repaid' ? 'repayment' : 'write-off', undefined, whenOn(date), flows);
  }

  private reverse(payment: Payment, reversal: NonNullable<Payment['reversal']>, file: BankFile): void {
    const { par, amount } = payment;
    const [debt, date] = [this.debts.of(par), later(payment.date, file.day)];
    this.open.delete(payment);
    if (!debt || debt.left.lt(amount) || date > reversal.by) {
      reversal.lapsedIn = file;
      return;
    }
    Object.assign(reversal, { file, date });
    payment.status = 'reversed';
    this.debts.collect(amount, [debt]);
    this.move('reversal', par, whenOn(date), { back: amount, receivable: amount.neg() }, payment);
  }

  private issue(file: BankFile): void {
    if (this.open.size === 0 && this.unremitted.size === 0) return;
    const isFor = (number: number): boolean => {
      const par = this.pars.get(number)?.data;
      return par && isPayable(par) && !this.passedOver.has(number)
        ? par.checkDate.startsWith(file.period)
        : !file.isFirstEdition;
    };
    for (const payment of this.open) if (payment.reversal) this.reverse(payment, payment.reversal, file);
    const isLeftOver = (number: number): boolean => {
      const par = this.pars.get(number)?.data;
      return (
        !file.isFirstEdition && par !== undefined && isWritten(par) && par.checkDate <= later(file.day, file.period)
      );
    };
    if (this.disbursing.holdsBack(file)) {
      for (const par of this.unremitted) if (isFor(par)) this.passedOver.add(par);
      return;
    }
    for (const par of this.unremitted)
      if (isFor(par) || isLeftOver(par)) {
        this.unremitted.delete(par);
        this.remitted.set(par, file);
      }
    for (const payment of this.open) if (payment.kind !== 'pay' || isFor(payment.par)) this.put(payment, file);
  }

  private put(payment: Payment, file: BankFile): void {
    this.open.delete(payment);
    payment.file = file;
    // The first edition knew of no receivable, so the employee has had that money twice.
    if (file.isFirstEdition) this.setOff(payment, this.debts.undoSetOffs(payment.par).neg());
    else if (payment.status === 'unissued') this.setOffReissue(payment);
    if (payment.status !== 'unissued') {
      payment.checkNumber ??= this.disbursing.way(file, payment).checkNumber;
      return;
    }
    if (payment.kind !== 'pay') payment.date = later(payment.date, file.day);
    this.send(payment, isZero(payment.amount) ? {} : this.disbursing.way(file, payment));
  }
}
