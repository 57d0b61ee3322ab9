import type { Employee } from '../../domain/records/employee/record.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { MOST_EARNINGS_LINES } from '../../domain/records/pay/par.js';
import { Findings, MESSAGES } from '../../domain/records/tables/findings.js';
import type { Transaction, Waiting } from '../../domain/records/time/transaction.js';
import { poolKey } from '../../domain/rules/retro/comparison.js';
import { type Difference, differenceIn, type RetroTransaction } from '../../domain/rules/retro/differences.js';
import {
  compressed,
  type InterestTerms,
  interestOn,
  isFederal,
} from '../../domain/rules/retro/interest-and-compression.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { dec, money, sum } from '../../domain/values/decimal.js';
import { payPeriods } from '../../projections/par-history.js';
import type { Exposure } from '../../projections/retro-exposure.js';
import { waiting } from '../../projections/waiting.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { review } from './review.js';
import { noSuchLine, type Turnaround } from './turnaround.js';

export interface RetroLine {
  readonly employeeId: EmployeeId;
  /** What a turnaround correction names. */
  readonly sequence: number;
  readonly periodEnd: IsoDate;
  readonly codes: string;
  readonly dos: string | undefined;
  readonly fau: string | undefined;
  readonly title: string | undefined;
  /** The time that is repriced, or else the time that comes or goes. */
  readonly hours: DecimalText | undefined;
  readonly percent: DecimalText | undefined;
  readonly oldRate: DecimalText | undefined;
  readonly newRate: DecimalText | undefined;
  readonly paid: DecimalText;
  readonly due: DecimalText;
  readonly amount: DecimalText;
  readonly interest: DecimalText;
  /** The positions of the backdated changes. */
  readonly causes: readonly number[];
}

export interface Batching {
  readonly limit?: DecimalText | undefined;
  readonly payEnd?: IsoDate | undefined;
  readonly batch?: string | undefined;
}

/** Reviews one employee after another, and gathers the report. */
export class RetroRun {
  readonly lines: RetroLine[] = [];
  readonly findings: Findings;
  employees = 0;
  transactions = 0;
  private readonly periodEnds: readonly string[];

  constructor(
    private readonly input: Batching,
    private readonly interest: InterestTerms | undefined,
    private readonly turnaround: Turnaround,
    private readonly context: CommandContext,
  ) {
    this.findings = new Findings(context.atStamp.tables);
    this.periodEnds = context.current.partsOf(payPeriods);
  }

  *eventsOf(employeeId: EmployeeId, employee: Employee, exposure: Exposure): Iterable<NewEvent> {
    const { current, atStamp } = this.context;
    const subject = employeeSubject(employeeId);
    const { pools, rates, warnings, faults } = review(
      employeeId,
      employee,
      exposure.from,
      this.periodEnds,
      current,
      atStamp.tables,
    );
    this.findings.warnings.push(
      ...faults.map((fault) => ({ ...fault, cause: `NOT REVIEWED: ${fault.cause}` })),
      ...warnings,
    );
    if (faults.length > 0) return;
    const differing = (): Difference[] =>
      pools.flatMap(
        (pool) =>
          differenceIn(
            pool,
            employee,
            exposure.causes,
            rates.get(poolKey(employee, pool.periodEnd, pool.name)) ?? undefined,
          ) ?? [],
      );
    let differences = differing();
    const corrections = this.turnaround.rows.get(employeeId) ?? [];
    this.turnaround.rows.delete(employeeId);
    for (const correction of corrections) {
      const pool = differences[Number(correction.values.sequence) - 1]?.pool;
      const rate = correction.values.newRate ?? null;
      if (!pool) this.findings.faults.push(noSuchLine(correction));
      else {
        rates.set(poolKey(employee, pool.periodEnd, pool.name), rate);
        yield { subject, type: 'RetroRateCorrected', data: { periodEnd: pool.periodEnd, pool: pool.name, rate } };
      }
    }
    if (corrections.length > 0) differences = differing();
    yield* this.replaceWaiting(subject, exposure, this.queue(employeeId, employee, differences, exposure));
  }

  private queue(
    employeeId: EmployeeId,
    employee: Employee,
    differences: readonly Difference[],
    { causes }: Exposure,
  ): Transaction[] {
    const { tables } = this.context.atStamp;
    const all = differences.flatMap((difference, index): RetroTransaction[] => {
      const { pool, oldRate, newRate, due, transactions } = difference;
      const interest = this.interest ? interestOn(difference, this.interest, tables) : [];
      for (const each of interest.filter((line) => isFederal(line.fau, tables)))
        this.findings.warn({ employeeId }, `interest is charged to the federal FAU ${each.fau}`, 'give --default-fau');
      this.lines.push({
        employeeId,
        sequence: index + 1,
        periodEnd: pool.periodEnd,
        codes: transactions.map((each) => each.code).join(' '),
        dos: transactions[0]?.dos,
        fau: transactions[0]?.fau,
        title: transactions[0]?.title,
        hours: transactions.at(-1)?.hours,
        percent: transactions.at(-1)?.percent,
        oldRate,
        newRate,
        paid: money(pool.paid),
        due: money(due),
        amount: money(due.minus(pool.paid)),
        interest: money(sum(interest, ({ amount }) => dec(amount))),
        causes,
      });
      return [...transactions, ...interest];
    });
    const queue = compressed(all, Number(this.input.limit ?? 0), this.input.payEnd);
    if (queue.length > MOST_EARNINGS_LINES)
      this.findings.raise(
        MESSAGES.tooManyRetroTransactions,
        { employeeId },
        `${queue.length} cannot go on one PAR`,
        'run retro again with --limit',
      );
    this.employees += Math.min(queue.length, 1);
    this.transactions += queue.length;
    return queue.map((each) => ({
      ...each,
      cycle: employee.elements.paySchedule,
      batch: `RA${this.input.batch ?? ''}`,
    }));
  }

  private *replaceWaiting(subject: Subject, exposure: Exposure, wanted: readonly Transaction[]): Iterable<NewEvent> {
    const own =
      exposure.queued.length === 0
        ? []
        : this.context.current.state<readonly Waiting[]>(waiting, subject).filter(({ retro }) => retro);
    if (exposure.reviewed && JSON.stringify(own.map(({ transaction: _, ...rest }) => rest)) === JSON.stringify(wanted))
      return;
    for (const { transaction } of own)
      yield { subject, type: 'TransactionWithdrawn', data: { transaction, retro: true } };
    for (const data of wanted) yield { subject, type: 'TransactionEntered', data };
    if (wanted.length === 0) yield { subject, type: 'RetroReviewed', data: { causes: [...exposure.causes] } };
  }
}
