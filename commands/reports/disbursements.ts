import { date, EMPLOYEE, figure, money, name, text, tight, totalled } from '../../domain/forms/reports/form.js';
import type { Movement } from '../../domain/records/pay/payments.js';
import { isIn } from '../../domain/records/pay/payments.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { groupBy } from '../../domain/values/collections.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { money as dollars, isZero, subtract, sum, ZERO } from '../../domain/values/decimal.js';
import type { PaymentBook } from '../../projections/payments.js';
import { readerOf } from '../core/readers/payments.js';
import type { Report } from './report.js';
import { BY_PAY } from './report.js';

/** One line of the register. net = deposit + check + waiting + other. */
export interface RegisterLine {
  readonly par: number | undefined;
  readonly checkDate: IsoDate;
  readonly file: number | undefined;
  readonly checkNumber: string | undefined;
  readonly note: string | undefined;
  readonly deposit?: DecimalText | undefined;
  readonly check?: DecimalText | undefined;
  readonly waiting?: DecimalText | undefined;
  /** Set off, owed by the employee, repaid or written off. */
  readonly other?: DecimalText | undefined;
  readonly net: DecimalText;
}

function noteOf({ kind, par, payment }: Movement, book: PaymentBook): string | undefined {
  const cancels = book.pars.get(par ?? 0)?.data.cancels;
  if (kind === 'cancellation') return `cancels PAR ${cancels}`;
  if (kind !== 'pay') return kind === 'return' && payment?.returnCode ? `return ${payment.returnCode}` : kind;
  if (book.cancellations.has(par ?? 0)) return 'cancelled';
  return payment?.status === 'void' || payment?.status === 'returned' ? payment.status : undefined;
}

/** A payment's making, set-off and issue are one line. Anything else that moves money is a line of its own. */
export function registerLines(book: PaymentBook, period: string): RegisterLine[] {
  const movements = book.movements.filter((each) => isIn(each, period));
  return Array.from(groupBy(movements, (each) => (each.kind === 'pay' ? each.payment : each)).values(), (own) => {
    const [{ par, date, payment, kind }] = own;
    const [net, waiting] = [sum(own, (each) => each.net), sum(own, (each) => each.payable)];
    const out = payment?.method ? sum(own, ({ sent, back }) => subtract(sent, back)) : ZERO;
    const ifAny = (amount: Decimal): DecimalText | undefined => (isZero(amount) ? undefined : dollars(amount));
    return {
      par,
      checkDate: date,
      file: (kind === 'reversal' ? payment?.reversal?.file : payment?.file)?.id,
      checkNumber: payment?.checkNumber,
      note: noteOf(own[0], book),
      [payment?.method ?? 'check']: ifAny(out),
      waiting: ifAny(waiting),
      other: ifAny(subtract(subtract(net, out), waiting)),
      net: dollars(net),
    };
  });
}

export const checkRegister: Report = {
  title: 'Check and deposit register',
  takes: BY_PAY,
  fields: tight({
    ...EMPLOYEE,
    name: name('Name', 18),
    par: figure('PAR'),
    checkDate: date('Check date'),
    file: figure('File', 7),
    checkNumber: text('Check no', 8),
    note: name('Note', 14),
    deposit: totalled(money('Deposit', 14)),
    check: totalled(money('Check', 14)),
    waiting: totalled(money('Not yet issued', 14)),
    other: totalled(money('Set off, owed', 13)),
    net: totalled(money('Net pay', 14)),
  }),
  whose: ({ view, settings, period }) => readerOf(view)(settings).whoseIn(period),
  *rowsOf(batch) {
    for (const { employeeId, employee, book } of readerOf(batch.view)(batch.settings).inPeriod(batch, batch.period))
      for (const line of registerLines(book, batch.period)) yield { employeeId, name: employee.elements.name, ...line };
  },
};
