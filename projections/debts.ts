import { type Par, paysPeriod } from '../domain/records/pay/par.js';
import type { Flows } from '../domain/records/pay/payments.js';
import type { Decimal } from '../domain/values/decimal.js';
import { add, isZero, least, sum, ZERO } from '../domain/values/decimal.js';

/** What an employee owes on account of one PAR. */
export interface Debt {
  readonly par: Par;
  left: Decimal;
  repaid: Decimal;
  writtenOff: Decimal;
  /** The transactions that were entered again for its reissue. */
  readonly copies: number[];
}

/** One employee's receivables, oldest first. */
export class Debts {
  readonly all: Debt[] = [];
  /** The most that each regular pay gives. It is for the debt that it was agreed for, and not for a later one. */
  plan: Decimal = ZERO;
  private readonly setOffs = new Map<number, [Debt, Decimal][]>();
  private readonly revivals = new Map<number, [Debt, Decimal][]>();

  get balance(): Decimal {
    return sum(this.all, ({ left }) => left);
  }

  of(controlNumber: number): Debt | undefined {
    return this.all.find(({ par }) => par.controlNumber === controlNumber);
  }

  raise(par: Par, amount: Decimal): Debt {
    if (isZero(this.balance)) this.plan = ZERO;
    const known = this.of(par.controlNumber);
    const debt = known ?? { par, left: ZERO, repaid: ZERO, writtenOff: ZERO, copies: [] };
    if (!known) this.all.push(debt);
    debt.left = add(debt.left, amount);
    return debt;
  }

  /** Takes up to `most` from some debts, and gives what it took. */
  collect(most: Decimal, among: readonly Debt[], as?: 'repaid' | 'writtenOff'): Decimal {
    let taken = ZERO;
    for (const debt of among) {
      const part = least(debt.left, most.minus(taken));
      debt.left = debt.left.minus(part);
      if (as) debt[as] = add(debt[as], part);
      taken = add(taken, part);
    }
    return taken;
  }

  /** Collects from the net of a PAR. */
  setOff(par: number, most: Decimal, among: readonly Debt[]): Decimal {
    const parts = this.setOffs.get(par) ?? [];
    let taken = ZERO;
    for (const debt of among) {
      const part = this.collect(most.minus(taken), [debt]);
      parts.push([debt, part]);
      taken = add(taken, part);
    }
    this.setOffs.set(par, parts);
    return taken;
  }

  /** Each debt gets back what a PAR had set off against it. */
  undoSetOffs(par: number): Decimal {
    const parts = this.setOffs.get(par) ?? [];
    for (const [debt, part] of parts) debt.left = add(debt.left, part);
    this.setOffs.delete(par);
    return sum(parts, ([, part]) => part);
  }

  /** A reissue makes up to `most` of what was written off owed again, so that it can be set off and not paid twice. */
  revive(par: number, most: Decimal, among: readonly Debt[]): Decimal {
    let given = ZERO;
    for (const debt of among) {
      const part = least(debt.writtenOff, most.minus(given));
      [debt.writtenOff, debt.left] = [debt.writtenOff.minus(part), add(debt.left, part)];
      this.revivals.set(par, [...(this.revivals.get(par) ?? []), [debt, part]]);
      given = add(given, part);
    }
    return given;
  }

  /** Writes off again what a PAR had revived. */
  undoRevivals(par: number): Decimal {
    return sum(this.revivals.get(par) ?? [], ([debt, part]) => this.collect(part, [debt], 'writtenOff'));
  }

  /** Takes back up to `most` of what was repaid or written off, latest first. */
  reinstate(most: Decimal, as: 'repaid' | 'writtenOff'): Decimal {
    let given = ZERO;
    for (const debt of this.all.toReversed()) {
      const part = least(debt[as], most.minus(given));
      [debt[as], debt.left] = [debt[as].minus(part), add(debt.left, part)];
      given = add(given, part);
    }
    return given;
  }

  /** An amount turns out not to be owed. What the employee has made good of it since is now owed to the employee. */
  forgive(controlNumber: number, amount: Decimal): Pick<Flows, 'receivable' | 'writtenOff' | 'payable'> {
    const debt = this.of(controlNumber);
    const lowered = this.collect(amount, debt ? [debt] : []);
    const recovered = least(debt?.writtenOff ?? ZERO, amount.minus(lowered));
    if (debt) debt.writtenOff = debt.writtenOff.minus(recovered);
    return { receivable: lowered.neg(), writtenOff: recovered.neg(), payable: amount.minus(lowered).minus(recovered) };
  }
}

/** Whether a PAR pays again what the debt's own PAR paid. */
export const isReissuedBy = ({ par: old, copies }: Debt, par: Par): boolean =>
  (paysPeriod(old) && paysPeriod(par) && old.cycle === par.cycle && old.periodEnd === par.periodEnd) ||
  par.transactions.some((transaction) => copies.includes(transaction));
