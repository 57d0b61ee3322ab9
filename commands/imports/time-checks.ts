import { UNRECORDED } from '../../domain/records/employee/apply.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { gtnBalance, type YearToDate } from '../../domain/records/pay/balances.js';
import type { Par } from '../../domain/records/pay/par.js';
import { CHECKS, Findings } from '../../domain/records/tables/findings.js';
import {
  isDeductionCode,
  isKeyedByHand,
  type Transaction,
  type Waiting,
} from '../../domain/records/time/transaction.js';
import { checkKeyedRate, fullPayOf, type Raise } from '../../domain/rules/checks/rates.js';
import {
  checkCorrection,
  checkHoursOf,
  checkOverlaidHours,
  checkRefund,
  checkStillEmployed,
  hasSameFigures,
  hoursPaid,
  hoursWorked,
  isForSameThing,
  transactionText,
} from '../../domain/rules/checks/time.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import type { Earning } from '../../domain/rules/earnings/earning.js';
import { grossOf } from '../../domain/rules/earnings/earning.js';
import { reportedEarnings } from '../../domain/rules/earnings/reported-time.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { periodOfLine } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { groupBy, memoized } from '../../domain/values/collections.js';
import { type Decimal, decOrZero, isPositive, sum, ZERO } from '../../domain/values/decimal.js';
import { yearToDate } from '../../projections/balances.js';
import { payPeriods } from '../../projections/par-history.js';
import type { CommandContext } from '../core/declarations.js';
import { transactionAt } from '../core/readers/books.js';

export interface EnteredRow {
  readonly row: number;
  readonly transaction: Transaction;
}

/** The checks on one file of time. */
export class TimeChecks {
  private repeats = 0;
  /** Rows that differ from an earlier one only in a figure. Alone that is more time; among repeats, a correction. */
  private readonly corrected: (() => void)[] = [];

  constructor(
    private readonly findings: Findings,
    private readonly context: CommandContext,
  ) {}

  check(employeeId: EmployeeId, employee: Employee, rows: readonly EnteredRow[], waiting: readonly Waiting[]): void {
    const { current, atStamp } = this.context;
    const { tables } = atStamp;
    const subject = employeeSubject(employeeId);
    const at =
      (row: number): Raise =>
      (message, cause, remedy) =>
        this.findings.raise(message, { row, employeeId }, cause, remedy);
    const quiet = { employee, tables, findings: new Findings(tables), at: () => ({}) };
    const linesOf = (each: Transaction): Earning[] =>
      each.code === 'LA' || isDeductionCode(each.code)
        ? []
        : reportedEarnings({ transaction: UNRECORDED, ...each }, quiet);
    const paysOf = memoized((end: IsoDate): Par[] =>
      standing(current.entriesWithin(subject, [[payPeriods, end]], 'EmployeePaid')).map(({ data }) => data),
    );
    const paidFor = memoized((end: IsoDate): Waiting[] =>
      paysOf(end).flatMap((par) => par.transactions.map((position) => transactionAt(current.log, position))),
    );
    const priced = rows.map((each) => ({ ...each, lines: linesOf(each.transaction) }));

    for (const [index, { row, transaction, lines }] of priced.entries()) {
      const [raise, last] = [at(row), lines.at(-1)];
      const period = last && periodOfLine(last);
      const paid = [...new Set([transaction.periodEnd, period?.end ?? transaction.periodEnd])].flatMap(paidFor);
      this.checkRepeat(transaction, waiting, paid, raise);
      if (transaction.code === 'RF') {
        const others = [...waiting, ...rows.slice(0, index).map((each) => each.transaction)];
        checkRefund(transaction, this.refundable(employeeId, transaction.gtn ?? '', others), raise);
      }
      if (!last || !period) continue;
      if (transaction.rate !== undefined) checkKeyedRate(last, employee, tables, raise);
      checkOverlaidHours(last, period, raise);
      if (isPositive(grossOf(lines))) checkStillEmployed(employee, transaction.periodEnd, tables, raise);
      if (isKeyedByHand(transaction))
        checkCorrection(grossOf(lines), fullPayOf(employee, period, tables), period.end, tables, raise);
    }

    const entered = priced.flatMap(({ row, lines }) => lines.map((line) => ({ row, line })));
    const queued = groupBy(entered.length > 0 ? waiting.flatMap(linesOf) : [], periodOfLine);
    for (const [period, own] of groupBy(entered, ({ line }) => periodOfLine(line))) {
      const paid = paysOf(period.end).flatMap(({ earnings }) =>
        earnings.filter((line) => periodOfLine(line) === period),
      );
      const before = hoursWorked(queued.get(period) ?? [], 'as reported').plus(hoursPaid(paid, tables));
      const hours = hoursWorked(
        own.map(({ line }) => line),
        'as reported',
      );
      checkHoursOf(period, hours, before, tables, at(own[0].row));
    }
  }

  /** Once every row has been seen. */
  finish(): void {
    if (this.repeats > 0) for (const raise of this.corrected) raise();
  }

  private checkRepeat(
    transaction: Transaction,
    waiting: readonly Waiting[],
    paid: readonly Waiting[],
    raise: Raise,
  ): void {
    const alike = [...waiting, ...paid].filter((old) => !old.retro && isForSameThing(old, transaction));
    const same = alike.find((old) => hasSameFigures(old, transaction));
    const old = same ?? alike[0];
    if (!old) return;
    const report = (): void =>
      raise(
        CHECKS.repeatedTime,
        `${transactionText(transaction)} comes on top of ${same ? 'the same' : transactionText(old)} in batch ${old.batch}, which ${waiting.includes(old) ? 'waits' : 'was paid'}`,
        'if the file was sent again, withdraw its batch and import only what is new',
      );
    if (!same) this.corrected.push(report);
    else {
      this.repeats++;
      report();
    }
  }

  private refundable(employeeId: EmployeeId, gtn: string, waiting: readonly Transaction[]): Decimal {
    const { current } = this.context;
    const taken = sum(current.partsOf(yearToDate), (year) =>
      decOrZero(current.state<YearToDate>(yearToDate, employeeSubject(employeeId), year).totals[gtnBalance(gtn)]),
    );
    return taken.minus(
      sum(waiting, (each) => (each.code === 'RF' && each.gtn === gtn ? decOrZero(each.amount) : ZERO)),
    );
  }
}
