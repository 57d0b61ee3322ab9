import type { Order } from '../../records/employee/order-columns.js';
import { orderBalance } from '../../records/pay/balances.js';
import { apportioned } from '../../records/pay/benefits.js';
import type { OrderPart } from '../../records/pay/par.js';
import type { OrderType } from '../../records/tables/order-tables.js';
import { daysBetween, type IsoDate, oneDay, overlaps } from '../../values/calendar/dates.js';
import type { Cycle, PayPeriod } from '../../values/calendar/pay-periods.js';
import { PERIODS_A_YEAR } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import {
  add,
  atLeastZero,
  dec,
  divide,
  fraction,
  isZero,
  least,
  money,
  sum,
  whole,
  ZERO,
} from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import type { Garnishable } from './disposable.js';
import { disposableFor, garnishableOf } from './disposable.js';
import { allowedBy, down, OrderLaw } from './limits.js';

export type Withheld = OrderPart & { readonly type: OrderType };

/** What orders need to know of a compute. */
interface Paying {
  readonly cycle: Cycle;
  readonly period: PayPeriod | undefined;
  readonly periodEnd: IsoDate;
  readonly checkDate: IsoDate;
  readonly transactionsOnly?: boolean;
}

const MONTHS = '12';

/** The orders that apply to a pay and have something left to collect, oldest first. */
export function ordersFor({ employee, balances }: Payee, { period, periodEnd }: Paying): Order[] {
  const isPaidUp = ({ order, type, arrears }: Order): boolean =>
    (type !== 'support' || arrears === undefined) && isZero(dec(balances.declining[orderBalance(order)] ?? '1'));
  return (employee.orders ?? [])
    .filter((order) => overlaps(order, period ?? oneDay(periodEnd)) && !isPaidUp(order))
    .sort(byText(({ begin }) => begin));
}

/** Works out one pay's orders, each under its own limit and in lawful order. */
class Withholding {
  readonly parts: Withheld[] = [];
  private readonly law: OrderLaw;
  private readonly periods: Decimal;
  /** Pay beside the regular pay is added to it, since a limit is on all that a period pays. */
  private readonly regular: Garnishable | undefined;
  private readonly isExtra: boolean;

  constructor(
    private readonly pay: Garnishable,
    private readonly payee: Payee,
    run: Paying,
  ) {
    const { paySchedule } = payee.employee.elements;
    this.periods = whole(PERIODS_A_YEAR[paySchedule]);
    this.law = new OrderLaw(payee, run.checkDate, this.periods);
    this.isExtra = run.cycle !== paySchedule || run.transactionsOnly === true;
    const last = this.isExtra ? payee.lastRegularPay() : undefined;
    const isRecent = last && daysBetween(last.periodEnd, run.periodEnd) <= 31;
    this.regular = isRecent ? garnishableOf(last) : undefined;
  }

  private taken(...types: OrderType[]): Decimal {
    return sum(this.parts, ({ type, amount }) => (types.length === 0 || types.includes(type) ? dec(amount) : ZERO));
  }

  /** A monthly amount is spread evenly over the year's regular pays. */
  private perPay(monthly: DecimalText | undefined): Decimal | undefined {
    return monthly === undefined
      ? undefined
      : this.isExtra
        ? ZERO
        : divide(dec(monthly).times(MONTHS), this.periods, 2);
  }

  private balanceOf({ order }: Order): Decimal | undefined {
    const left = this.payee.balances.declining[orderBalance(order)];
    return left === undefined ? undefined : atLeastZero(dec(left));
  }

  private warn(cause: string, remedy: string): void {
    this.payee.findings.warn({ employeeId: this.payee.employeeId }, cause, remedy);
  }

  /** Current support comes first and arrears second, each prorated if it does not fit. */
  support(orders: readonly Order[]): void {
    const [first] = orders;
    const limit = first && !this.isExtra && this.law.limit('support');
    if (!first || !limit) return;
    const disposable = disposableFor(first, this.pay, this.payee);
    const percent = orders.reduce(
      (most, { limitPercent }) => (limitPercent && most.lt(limitPercent) ? dec(limitPercent) : most),
      limit.percent,
    );
    const allowed = least(
      allowedBy({ ...limit, percent }, disposable).minus(this.taken('support')),
      disposable.minus(this.taken()),
    );
    const within = (due: Decimal = ZERO, balance: Decimal = due): Decimal => least(due, balance);
    const current = orders.map((each) =>
      within(this.perPay(each.amount), each.arrears === undefined ? this.balanceOf(each) : undefined),
    );
    const overdue = orders.map((each) => within(this.perPay(each.arrears), this.balanceOf(each)));
    let room = atLeastZero(allowed);
    const [paid = [], arrears = []] = [current, overdue].map((dues) => {
      const given = least(
        room,
        sum(dues, (due) => due),
      );
      room = room.minus(given);
      return apportioned(given, dues);
    });
    for (const [at, each] of orders.entries()) {
      const [now, old, balance] = [paid[at] ?? ZERO, arrears[at] ?? ZERO, this.balanceOf(each)];
      const [due, amount] = [add(current[at] ?? ZERO, overdue[at] ?? ZERO), add(now, old)];
      if (amount.lt(due))
        this.warn(
          `support order ${each.order} gets ${money(amount)} of ${money(due)}, as much as the limit allows`,
          'tell the agency if it lasts',
        );
      this.parts.push({
        ...{ type: 'support', order: each.order, payee: each.payee, amount: money(amount) },
        arrears: each.arrears && money(old),
        declined: balance && money(each.arrears === undefined ? now : old),
        inputs: {
          ...{
            disposable: money(disposable),
            limit: money(atLeastZero(allowed)),
            limitRow: limit.row,
            due: money(current[at] ?? ZERO),
          },
          arrearsDue: each.arrears && money(overdue[at] ?? ZERO),
          balance: balance && money(balance),
        },
      });
    }
  }

  /** What an order's own law allows of some disposable earnings, with the inputs to show for it. */
  private limitOf(
    order: Order,
    support: Decimal,
    ahead: Decimal,
  ): { of(disposable: Decimal): Decimal; inputs: OrderPart['inputs'] } | undefined {
    if (order.type === 'irs-levy') {
      const exempt = this.law.exemption(order);
      return (
        exempt && {
          of: (pay) => down(pay.minus(exempt.amount).minus(ahead)),
          inputs: { kept: money(exempt.amount), tableYear: exempt.year },
        }
      );
    }
    const federal = this.law.limit('ordinary');
    const own = order.type === 'creditor' || order.type === 'student-loan' ? this.law.limit(order.type) : federal;
    if (!federal || !own) return undefined;
    const ceiling = (pay: Decimal): Decimal =>
      order.type === 'student-loan' ? down(fraction(pay.times(federal.percent))) : allowedBy(federal, pay);
    return {
      of: (pay) =>
        atLeastZero(
          least(allowedBy(own, pay).minus(order.type === 'creditor' ? support : ZERO), ceiling(pay).minus(ahead)),
        ),
      inputs: { kept: money(own.kept), limitRow: own.row, wageRow: own.wageRow },
    };
  }

  /** What orders of some kinds took of the regular pay that this pay is added to. */
  private takenBefore(types: readonly string[]): Decimal {
    const gtns = this.payee.tables('gtn');
    return sum(this.regular?.deductions ?? [], ({ gtn, amount }) =>
      types.includes(gtns.get(gtn)?.routine ?? '') ? amount : ZERO,
    );
  }

  debt(order: Order, kindsAhead: readonly OrderType[]): void {
    const [supportBefore, aheadBefore] = [this.takenBefore(['support']), this.takenBefore(kindsAhead)];
    const ahead = add(this.taken(), aheadBefore);
    const law = this.limitOf(order, add(this.taken('support'), supportBefore), ahead);
    if (!law) return;
    const [disposable, before] = [this.pay, this.regular].map((pay) =>
      pay ? disposableFor(order, pay, this.payee) : ZERO,
    ) as [Decimal, Decimal];
    const [due, balance] = [this.perPay(order.amount), this.balanceOf(order)];
    // The regular pay has had its share. The orders ahead in it may have used more than its own limit.
    const had = isZero(before) ? ZERO : (this.limitOf(order, supportBefore, aheadBefore)?.of(before) ?? ZERO);
    const limit = atLeastZero(law.of(add(before, disposable)).minus(had));
    const amount = least(least(limit, due ?? limit), balance ?? limit);
    this.parts.push({
      ...{ type: order.type, order: order.order, payee: order.payee, amount: money(amount) },
      declined: balance && money(amount),
      inputs: {
        ...{ disposable: money(disposable), ...law.inputs, limit: money(limit) },
        inRegularPay: isZero(before) ? undefined : money(before),
        ahead: isZero(ahead) ? undefined : money(ahead),
        due: due && money(due),
        balance: balance && money(balance),
      },
    });
  }

  /** Of each kind the first served runs, and a state tax order halts a creditor's. */
  running(orders: readonly Order[]): Order[] {
    return orders.filter((order) => {
      const first = orders.find(
        ({ type }) =>
          type ===
          (order.type === 'creditor' && orders.some((each) => each.type === 'state-tax') ? 'state-tax' : order.type),
      );
      if (first !== order)
        this.warn(`order ${order.order} takes nothing while order ${first?.order} runs`, 'tell whoever served it');
      return first === order;
    });
  }
}

/** Support comes first, unless a levy was served before it. The other orders follow as they were served. */
export function withheldUnder(orders: readonly Order[], pay: Garnishable, payee: Payee, run: Paying): Withheld[] {
  const withholding = new Withholding(pay, payee, run);
  const support = orders.filter(({ type }) => type === 'support');
  const debts = withholding.running(orders.filter(({ type }) => type !== 'support'));
  const levy = debts.find(({ type, begin }) => type === 'irs-levy' && support.some((each) => each.begin > begin));
  withholding.support(support.filter(({ begin }) => !levy || begin <= levy.begin));
  if (levy) {
    withholding.debt(levy, []);
    withholding.support(support.filter(({ begin }) => begin > levy.begin));
  }
  const ahead: OrderType[] = levy ? ['support', levy.type] : ['support'];
  for (const order of debts.filter((each) => each !== levy)) {
    withholding.debt(order, ahead);
    ahead.push(order.type);
  }
  return withholding.parts;
}

/** Cuts the orders down, last first, to the pay that there is. */
export function withinPay(parts: readonly Withheld[], available: Decimal, payee: Payee): Withheld[] {
  let left = available;
  return parts.map((part) => {
    const amount = least(dec(part.amount), left);
    left = left.minus(amount);
    if (amount.eq(part.amount)) return part;
    payee.findings.warn(
      { employeeId: payee.employeeId },
      `order ${part.order} gets ${money(amount)} of ${part.amount}, since other deductions have used up the pay`,
      'lower those deductions',
    );
    const arrears = part.arrears && money(atLeastZero(amount.minus(dec(part.amount).minus(part.arrears))));
    return {
      ...part,
      amount: money(amount),
      arrears,
      declined: part.declined && (arrears ?? money(amount)),
      inputs: { ...part.inputs, payLeft: money(amount) },
    };
  });
}
