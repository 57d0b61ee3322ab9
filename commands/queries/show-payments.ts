import * as E from 'fp-ts/lib/Either.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { derived } from '../../domain/values/collections.js';
import { isZero, money, sum } from '../../domain/values/decimal.js';
import { paymentMarks } from '../../projections/payment-marks.js';
import type { PaymentBook } from '../../projections/payments.js';
import { query } from '../core/declarations.js';
import { choice, number, optional, toggle } from '../core/parameters.js';
import { forEach, ONE_OR_ALL } from '../core/readers/everyone.js';
import { PaymentReader, paymentRows, readerOf, sentFilesIn } from '../core/readers/payments.js';
import type { Person } from '../core/readers/pays.js';
import { people, personIn } from '../core/readers/pays.js';

const sentIn = derived(sentFilesIn);

export const showPayments = query({
  name: 'show payments',
  summary: 'The check or deposit of each PAR, and what became of it',
  example: 'show payments 900000012',
  role: 'auditor',
  subsystem: 'PI',
  parameters: {
    ...ONE_OR_ALL,
    par: optional(number("only this PAR's")),
    status: optional(choice('STATUS', 'only these', ['unissued', 'issued', 'void', 'returned', 'reversed'])),
  },
  inEmployeeOrder: true,
  ask({ employeeId, par, status }, context) {
    const [reader, sent] = [readerOf(context.view)(context.settings), sentIn(context.view)];
    return E.right(
      forEach(employeeId, context, (id) =>
        personIn(context.view, id)
          .flatMap((person) => paymentRows(person, reader.whole(person), sent))
          .filter((row) => row.par === Number(par ?? row.par) && row.status === (status ?? row.status)),
      ),
    );
  },
});

export interface ReceivableRow {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly balance: DecimalText;
  /** What each regular pay gives toward it. */
  readonly plan: DecimalText | null;
  readonly repaid: DecimalText;
  readonly writtenOff: DecimalText;
  /** The PARs that the balance is owed for. */
  readonly pars: readonly { readonly par: number; readonly balance: DecimalText }[];
}

function receivableOf({ employeeId, employee }: Person, { debts }: PaymentBook): ReceivableRow {
  return {
    employeeId,
    name: employee.elements.name,
    balance: money(debts.balance),
    plan: isZero(debts.plan) || isZero(debts.balance) ? null : money(debts.plan),
    repaid: money(sum(debts.all, ({ repaid }) => repaid)),
    writtenOff: money(sum(debts.all, ({ writtenOff }) => writtenOff)),
    pars: debts.all.flatMap(({ par, left }) => (isZero(left) ? [] : { par: par.controlNumber, balance: money(left) })),
  };
}

export const showReceivables = query({
  name: 'show receivables',
  summary: 'What employees owe back',
  example: 'show receivables --settled',
  role: 'auditor',
  subsystem: 'PI',
  parameters: { ...ONE_OR_ALL, settled: toggle('also those who have owed and no longer do') },
  inEmployeeOrder: true,
  ask({ employeeId, settled }, context) {
    const reader = new PaymentReader(context.view, context.settings);
    function* rows(): Iterable<ReceivableRow> {
      for (const person of people({ ...context, employeeId }, paymentMarks)) {
        const book = reader.around(person, []);
        if (settled ? book.debts.all.length > 0 : !isZero(book.debts.balance)) yield receivableOf(person, book);
      }
    }
    return E.right(rows());
  },
});
