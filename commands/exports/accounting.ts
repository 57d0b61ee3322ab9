import { GENERAL_LEDGER, WAGES_AND_TAX } from '../../domain/forms/layouts/accounting.js';
import { line } from '../../domain/forms/layouts/layout.js';
import type { YearToDate } from '../../domain/records/pay/balances.js';
import { isIn } from '../../domain/records/pay/payments.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { type WagesAndTax, wagesAndTaxUnder } from '../../domain/rules/totals/wages-and-tax.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { add, atLeastZero, type Decimal, dec, isZero, money, sum, ZERO } from '../../domain/values/decimal.js';
import { invariant } from '../../domain/values/refusal.js';
import { yearToDate } from '../../projections/balances.js';
import { expensesOf } from '../../projections/expenses.js';
import { PaymentReader } from '../core/readers/payments.js';
import { type Person, people } from '../core/readers/pays.js';
import type { Export } from './export.js';

const KINDS = {
  S: 'Salaries and wages',
  B: 'Benefits',
  L: 'Withheld',
  N: 'Net pay',
  R: 'Owed by employees',
  C: 'Repaid by employees',
  W: 'Written off',
};
type Kind = keyof typeof KINDS;

export const generalLedger: Export = {
  summary: 'Expense by FAU against liabilities, net pay and receivables, for the general ledger (PPP530)',
  period: 'month or check date',
  secrets: false,
  *records(making) {
    const books: Record<Kind, Map<string, Decimal>> = {
      S: new Map(),
      B: new Map(),
      L: new Map(),
      N: new Map(),
      R: new Map(),
      C: new Map(),
      W: new Map(),
    };
    const post = (kind: Kind, key: string, amount: DecimalText): unknown =>
      books[kind].set(key, add(books[kind].get(key) ?? ZERO, dec(amount)));
    for (const { pays, book } of new PaymentReader(making.view, making.settings).inPeriod(making, making.period)) {
      // The first edition knew of no receivable.
      const movements = making.terms.edition === undefined ? [] : book.movements;
      for (const { kind, back, receivable, writtenOff } of movements.filter((each) => isIn(each, making.period))) {
        const repaid = kind === 'repayment' ? back : ZERO;
        post('R', '', money(receivable));
        post('C', '', money(repaid));
        post('W', '', money(writtenOff));
        post('N', '', money(add(add(receivable, repaid), writtenOff)));
      }
      for (const paid of pays) {
        for (const { fau, gross, benefits } of expensesOf(paid)) {
          post('S', fau ?? '', gross);
          post('B', fau ?? '', benefits);
        }
        for (const { gtn, amount } of paid.data.deductions) post('L', gtn, amount);
        post('N', '', paid.data.net);
      }
    }
    const entries = (Object.keys(KINDS) as Kind[]).flatMap((kind) =>
      [...books[kind]].sort(byText(([key]) => key)).flatMap(([key, amount]) => {
        const charged = kind === 'L' || kind === 'N' ? amount.neg() : amount;
        return isZero(amount) ? [] : { kind, key, debit: atLeastZero(charged), credit: atLeastZero(charged.neg()) };
      }),
    );
    const [debits, credits] = [money(sum(entries, ({ debit }) => debit)), money(sum(entries, ({ credit }) => credit))];
    invariant(debits === credits, 'the general ledger file balances');
    const shared = { location: making.settings.campus, period: making.period };
    for (const { kind, key, debit, credit } of entries) {
      const { name: description = KINDS[kind], account: liability } =
        (kind === 'L' && making.view.tables('gtn').get(key)) || {};
      const place = kind === 'L' ? { gtn: key, liability } : { fau: key };
      yield line(GENERAL_LEDGER.entry, {
        ...shared,
        kind,
        ...place,
        description,
        debit: money(debit),
        credit: money(credit),
      });
    }
    yield line(GENERAL_LEDGER.trailer, { ...shared, entries: entries.length, debits, credits });
    const countOf = (side: 'debit' | 'credit'): number => entries.filter((entry) => !isZero(entry[side])).length;
    return {
      totals: [
        { total: 'debits', count: countOf('debit'), amount: debits },
        { total: 'credits', count: countOf('credit'), amount: credits },
      ],
    };
  },
};

export function* wagesAndTaxIn(reading: Parameters<typeof people>[0], year: string): Iterable<[Person, WagesAndTax]> {
  const boxesOf = wagesAndTaxUnder(rowsOf(reading.view.tables, 'gtn'));
  for (const person of people(reading, yearToDate, year)) {
    const boxes = boxesOf(person.view.state<YearToDate>(yearToDate, person.subject, year));
    if (Object.values(boxes).some((amount) => /[1-9]/.test(amount))) yield [person, boxes];
  }
}

export const wagesAndTax: Export = {
  summary: "Each employee's wages and tax for a year, by box of form W-2",
  period: 'year',
  secrets: true,
  *records(making) {
    const { period: year, settings } = making;
    for (const [{ employeeId, employee }, boxes] of wagesAndTaxIn(making, year)) {
      const who = {
        location: settings.campus,
        employeeId,
        ssn: making.open(employee.elements.ssn),
        name: employee.elements.name,
      };
      yield line(WAGES_AND_TAX, { ...who, year, ...boxes }, employeeId);
    }
    return {};
  },
};
