import * as E from 'fp-ts/lib/Either.js';
import { scheduleOn } from '../../domain/records/employee/dated.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { DataOf } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { MOST_EARNINGS_LINES } from '../../domain/records/pay/par.js';
import { Findings, MESSAGES } from '../../domain/records/tables/findings.js';
import type { Transaction, Waiting } from '../../domain/records/time/transaction.js';
import { checkRetro } from '../../domain/rules/checks/retro.js';
import type { Difference } from '../../domain/rules/retro/differences.js';
import {
  compressed,
  type InterestTerms,
  interestOn,
  isFederal,
} from '../../domain/rules/retro/interest-and-compression.js';
import { placeIn } from '../../domain/rules/retro/pools.js';
import { amountOf } from '../../domain/rules/retro/review.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { ALWAYS, addDays } from '../../domain/values/calendar/dates.js';
import type { Schedule } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { dec, isNegative, money, sum, ZERO } from '../../domain/values/decimal.js';
import type { ReadRow } from '../../domain/values/fields/rows.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted } from '../../domain/values/refusal.js';
import type { Exposure } from '../../projections/retro-exposure.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { booksOf, exposureOf, reviewing } from '../core/readers/books.js';
import { closedThrough } from '../core/readers/computed.js';
import { noSuchLine, type TURNAROUND_COLUMNS, type Turnaround } from './turnaround.js';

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
  readonly schedule: Schedule;
  /** The part of due less paid that pay keyed by hand has settled, and which pay that is. */
  readonly settled: DecimalText;
  readonly settledBy: readonly string[];
}

export interface Batching {
  readonly limit?: DecimalText | undefined;
  readonly payEnd?: IsoDate | undefined;
  readonly batch?: string | undefined;
}

/** How far back to look at one employee, and why. */
export interface Scope {
  /** The office has named the employee. */
  readonly named: boolean;
  /** The first run since an earlier release, which looks at everything once. */
  readonly sweep: boolean;
}

function lineOf(
  employeeId: EmployeeId,
  difference: Difference,
  sequence: number,
  causes: readonly number[],
  interest: Decimal = ZERO,
): RetroLine {
  const { account, pool, oldRate, newRate, due, amount, settlements, transactions } = difference;
  const [placed, first] = [placeIn(pool.name), transactions[0]];
  return {
    employeeId,
    sequence,
    periodEnd: account.period.end,
    codes: transactions.map((each) => each.code).join(' '),
    dos: placed.dos,
    fau: first?.fau ?? placed.fau,
    title: first?.title,
    hours: transactions.at(-1)?.hours,
    percent: transactions.at(-1)?.percent,
    oldRate,
    newRate,
    paid: money(pool.paid),
    due: money(due),
    amount: money(amount),
    interest: money(interest),
    causes,
    schedule: account.period.schedule,
    settled: money(sum(settlements, (each) => each.amount)),
    settledBy: [...new Set(settlements.map(({ by }) => by))],
  };
}

const isProposed = ({ transactions, isCorrected }: Difference): boolean => transactions.length > 0 || isCorrected;

const signatureOf = (all: readonly Transaction[]): string =>
  JSON.stringify(
    all.map(({ code, periodEnd, cycle, batch, dos, title, fau, amount }) => [
      code,
      periodEnd,
      cycle,
      batch,
      dos,
      title,
      fau,
      amount,
    ]),
  );

/** Reviews one employee after another, and gathers the report. */
export class RetroRun {
  readonly lines: RetroLine[] = [];
  readonly settled: RetroLine[] = [];
  readonly held: RetroLine[] = [];
  readonly exceptions: Fault[] = [];
  readonly findings: Findings;
  employees = 0;
  transactions = 0;

  constructor(
    private readonly input: Batching,
    private readonly interest: InterestTerms | undefined,
    private readonly turnaround: Turnaround,
    private readonly context: CommandContext,
  ) {
    this.findings = new Findings(context.atStamp.tables);
  }

  *eventsOf(employeeId: EmployeeId, employee: Employee, { named, sweep }: Scope): Iterable<NewEvent> {
    const { current, atStamp } = this.context;
    const subject = employeeSubject(employeeId);
    const exposure = exposureOf(current, employeeId);
    const causes = exposure?.causes ?? [];
    let books = booksOf(
      current,
      atStamp.tables,
      employeeId,
      employee,
      named || sweep ? ALWAYS : (exposure?.from ?? ALWAYS),
    );
    const corrections = this.turnaround.rows.get(employeeId) ?? [];
    this.turnaround.rows.delete(employeeId);
    const events: NewEvent[] = [];
    let reviewed = reviewing(books, causes);
    if (named && E.isRight(reviewed) && reviewed.right.held.length > 0) {
      events.push({ subject, type: 'RetroRequested', data: {} });
      books = { ...books, requested: true };
      reviewed = reviewing(books, causes);
    }
    if (corrections.length > 0 && E.isRight(reviewed)) {
      const rates = this.ratesKeyed(corrections, reviewed.right.differences.filter(isProposed));
      events.push(...rates.map((data): NewEvent => ({ subject, type: 'RetroRateCorrected', data })));
      reviewed = reviewing({ ...books, rates: [...books.rates, ...rates] }, causes);
    }
    if (E.isLeft(reviewed)) return this.except(reviewed.left);

    // What an earlier release settled its own way is not taken back until someone has looked.
    const unexposed = reviewed.right.differences.filter(
      ({ account, transactions }) => transactions.length > 0 && account.period.end < (exposure?.from ?? '~'),
    );
    const doubted = sweep && !named && isNegative(amountOf(unexposed)) ? unexposed : [];
    const differences = reviewed.right.differences.filter((each) => !doubted.includes(each));
    const wanted = this.queue(employeeId, employee, differences, causes);
    if (!wanted) return;
    this.hold(employeeId, reviewed.right.held, causes, 'from before the employee was entered');
    this.hold(employeeId, doubted, causes, 'that an earlier release paid');
    yield* events;
    yield* replacing(
      subject,
      exposure,
      books.waiting.filter(({ retro }) => retro),
      wanted,
    );
  }

  private ratesKeyed(
    corrections: readonly ReadRow<typeof TURNAROUND_COLUMNS>[],
    proposed: readonly Difference[],
  ): DataOf<'RetroRateCorrected'>[] {
    return corrections.flatMap((correction) => {
      const line = proposed[Number(correction.values.sequence) - 1];
      if (!line) this.findings.faults.push(noSuchLine(correction));
      const rate = correction.values.newRate ?? null;
      return line
        ? { periodEnd: line.account.period.end, schedule: line.account.period.schedule, pool: line.pool.name, rate }
        : [];
    });
  }

  private except(faults: readonly Fault[]): void {
    this.exceptions.push(...faults);
    this.findings.warnings.push(...faults.map((fault) => ({ ...fault, cause: `NOT REVIEWED: ${fault.cause}` })));
  }

  private hold(employeeId: EmployeeId, held: readonly Difference[], causes: readonly number[], which: string): void {
    if (held.length === 0) return;
    this.held.push(...held.map((each) => lineOf(employeeId, each, 0, causes)));
    const ends = [...new Set(held.map(({ account }) => account.period.end))];
    this.findings.warn(
      { employeeId },
      `NOT QUEUED: ${money(amountOf(held))} for ${counted(ends.length, 'period')} ${which}, ending ${ends[0]} to ${ends.at(-1)}`,
      `see show account ${employeeId}; if it is right, run retro --employee ${employeeId}`,
    );
  }

  /** Nothing, if the employee is an exception. */
  private queue(
    employeeId: EmployeeId,
    employee: Employee,
    differences: readonly Difference[],
    causes: readonly number[],
  ): Transaction[] | undefined {
    const { current, atStamp } = this.context;
    const findings = new Findings(atStamp.tables);
    const proposed = differences.filter(isProposed).map((difference) => ({
      difference,
      interest: this.interest ? interestOn(difference, this.interest, atStamp.tables) : [],
    }));
    for (const { fau } of proposed
      .flatMap(({ interest }) => interest)
      .filter((line) => isFederal(line.fau, atStamp.tables)))
      findings.warn({ employeeId }, `interest is charged to the federal FAU ${fau}`, 'give --default-fau');
    const all = proposed.flatMap(({ difference, interest }) => [...difference.transactions, ...interest]);
    const queue = compressed(all, Number(this.input.limit ?? 0), this.input.payEnd);
    if (queue.length > MOST_EARNINGS_LINES)
      findings.raise(
        MESSAGES.tooManyRetroTransactions,
        { employeeId },
        `${queue.length} cannot go on one PAR`,
        'run retro again with --limit',
      );
    const through = queue.length > 0 ? closedThrough(current, employeeSubject(employeeId), employee) : undefined;
    checkRetro(differences.filter(isProposed), through, { employeeId, employee, tables: atStamp.tables, findings });
    if (findings.faults.length > 0) return void this.except(findings.faults);

    this.findings.warnings.push(...findings.warnings);
    this.lines.push(
      ...proposed.map(({ difference, interest }, at) =>
        lineOf(
          employeeId,
          difference,
          at + 1,
          causes,
          sum(interest, ({ amount }) => dec(amount)),
        ),
      ),
    );
    this.settled.push(
      ...differences.filter((each) => !isProposed(each)).map((each) => lineOf(employeeId, each, 0, causes)),
    );
    this.employees += Math.min(queue.length, 1);
    this.transactions += queue.length;
    const cycle = through ? scheduleOn(employee, addDays(through, 1)) : employee.elements.paySchedule;
    return queue.map((each) => ({ ...each, cycle, batch: `RA${this.input.batch ?? ''}` }));
  }
}

function* replacing(
  subject: Subject,
  exposure: Exposure | null,
  own: readonly Waiting[],
  wanted: readonly Transaction[],
): Iterable<NewEvent> {
  if (exposure?.reviewed !== false && signatureOf(own) === signatureOf(wanted)) return;
  for (const { transaction } of own)
    yield { subject, type: 'TransactionWithdrawn', data: { transaction, retro: true } };
  for (const data of wanted) yield { subject, type: 'TransactionEntered', data };
  if (wanted.length === 0) yield { subject, type: 'RetroReviewed', data: { causes: [...(exposure?.causes ?? [])] } };
}
