import * as E from 'fp-ts/lib/Either.js';
import { recordOn, scheduleOn } from '../../domain/records/employee/dated.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { appointmentOf, distributionOf, unitOf } from '../../domain/records/employee/record.js';
import type { DataOf } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { MOST_EARNINGS_LINES } from '../../domain/records/pay/par.js';
import { Findings, MESSAGES } from '../../domain/records/tables/findings.js';
import { findTitle } from '../../domain/records/tables/title-lookup.js';
import type { RetroTerms, Transaction, Waiting } from '../../domain/records/time/transaction.js';
import { checkRetro } from '../../domain/rules/checks/retro.js';
import type { Books } from '../../domain/rules/retro/books.js';
import type { Difference, RetroTransaction } from '../../domain/rules/retro/differences.js';
import { compressed, isFederal, onTerms } from '../../domain/rules/retro/interest-and-compression.js';
import { placeIn } from '../../domain/rules/retro/pools.js';
import { amountOf } from '../../domain/rules/retro/review.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { ALWAYS, addDays } from '../../domain/values/calendar/dates.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { dec, isNegative, money, sum } from '../../domain/values/decimal.js';
import type { ReadRow } from '../../domain/values/fields/rows.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted } from '../../domain/values/refusal.js';
import type { Exposure } from '../../projections/retro-exposure.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { entryDateOf } from '../core/declarations.js';
import { booksOf, exposureOf, reviewing } from '../core/readers/books.js';
import { closedThrough } from '../core/readers/computed.js';
import { awardsOf, interestOnAwards } from './awards.js';
import { EarlierRuns, termsOver } from './earlier-runs.js';
import { type AwardLine, lineOf, type RetroLine } from './retro-lines.js';
import { noSuchLine, type TURNAROUND_COLUMNS, type Turnaround } from './turnaround.js';

export interface Batching {
  readonly limit?: DecimalText | undefined;
  readonly payEnd?: IsoDate | undefined;
  readonly batch?: string | undefined;
  /** The batch of keyed RAs that earn interest though they have been paid. */
  readonly awards?: string | undefined;
  /** The bargaining unit that the run is for. */
  readonly unit?: string | undefined;
}

/** How far back to look at one employee, and why. */
export interface Scope {
  /** The office has named the employee. */
  readonly named: boolean;
  /** The first run since an earlier release, which looks at everything once. */
  readonly sweep: boolean;
}

const isProposed = ({ transactions, isCorrected }: Difference): boolean => transactions.length > 0 || isCorrected;

const signatureOf = (all: readonly Transaction[]): string =>
  JSON.stringify(
    all.map(({ code, periodEnd, cycle, batch, dos, title, fau, amount, retro }) => [
      code,
      periodEnd,
      cycle,
      batch,
      dos,
      title,
      fau,
      amount,
      retro?.terms?.percent,
      retro?.terms?.checkDate,
    ]),
  );

/** Reviews one employee after another, and gathers the report. */
export class RetroRun {
  readonly lines: RetroLine[] = [];
  readonly settled: RetroLine[] = [];
  readonly held: RetroLine[] = [];
  readonly awards: AwardLine[] = [];
  readonly exceptions: Fault[] = [];
  readonly findings: Findings;
  employees = 0;
  transactions = 0;

  constructor(
    private readonly input: Batching,
    private readonly terms: RetroTerms,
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
      // Someone who is here only for an award has no past account to look into.
      named || sweep ? ALWAYS : (exposure?.from ?? entryDateOf(this.context)),
    );
    const corrections = this.turnaround.rows.get(employeeId) ?? [];
    this.turnaround.rows.delete(employeeId);
    const events: NewEvent[] = [];
    const isInRun = ({ pool, account }: Difference): boolean =>
      this.isInUnit(employee, placeIn(pool.name).appointment, account.period.end, pool.paidLines[0]?.title);
    let reviewed = reviewing(books, causes);
    if (named && E.isRight(reviewed) && reviewed.right.held.length > 0) {
      events.push({ subject, type: 'RetroRequested', data: {} });
      books = { ...books, requested: true };
      reviewed = reviewing(books, causes);
    }
    if (corrections.length > 0 && E.isRight(reviewed)) {
      const rates = this.ratesKeyed(
        corrections,
        reviewed.right.differences.filter((each) => isProposed(each) && isInRun(each)),
      );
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
    const earlier = new EarlierRuns(books, current, causes);
    // Another unit's retro stays as it is: queued if it was, and otherwise outstanding.
    const others = differences.filter((each) => !isInRun(each) && each.transactions.length > 0);
    const kept = others.filter((each) => earlier.lastFor(each, books.waiting));
    const left = others.filter((each) => !kept.includes(each));
    const wanted = this.queue(books, earlier, differences.filter(isInRun), kept, causes);
    if (!wanted) return;
    if (left.length > 0)
      this.findings.warn(
        { employeeId },
        `NOT QUEUED: ${money(amountOf(left))} for appointments outside unit ${this.input.unit}`,
        "run retro for their own unit's process, or without one",
      );
    this.hold(employeeId, reviewed.right.held, causes, 'from before the employee was entered');
    this.hold(employeeId, doubted, causes, 'that an earlier release paid');
    yield* events;
    yield* replacing(
      subject,
      exposure,
      books.waiting.filter(({ retro }) => retro),
      wanted,
      left[0]?.account.period.begin,
    );
  }

  private isInUnit(employee: Employee, number: string | undefined, day: IsoDate, title: string | undefined): boolean {
    if (this.input.unit === undefined) return true;
    const { tables } = this.context.atStamp;
    const record = recordOn(employee, day);
    const appointment = appointmentOf(record, number);
    const unit = appointment
      ? unitOf(tables, record, appointment)
      : findTitle(tables, title ?? '', record.elements.homeDept)?.unit;
    return unit === this.input.unit;
  }

  private onAwards(books: Books, earlier: EarlierRuns): RetroTransaction[] {
    const { employee, employeeId } = books;
    const { current } = this.context;
    const [only] = employee.appointments.length === 1 ? employee.appointments : [];
    const isInRun = ({ distribution, periodEnd, title }: Waiting): boolean =>
      this.isInUnit(
        employee,
        distributionOf(employee, distribution)?.appointment ?? only?.appointment,
        periodEnd,
        title,
      );
    const awards = this.terms.percent ? awardsOf(current, employeeId, this.input.awards) : [];
    return interestOnAwards(awards, this.terms, isInRun, earlier, books, current);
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
    books: Books,
    earlier: EarlierRuns,
    differences: readonly Difference[],
    kept: readonly Difference[],
    causes: readonly number[],
  ): Transaction[] | undefined {
    const { current, atStamp } = this.context;
    const { employeeId, employee } = books;
    const findings = new Findings(atStamp.tables);
    const proposed = differences.filter(isProposed).map((difference) => ({
      difference,
      ...onTerms(difference, termsOver(earlier.termsOf(difference), this.terms), atStamp.tables),
    }));
    const onAwards = this.onAwards(books, earlier);
    for (const { fau } of proposed
      .flatMap(({ interest }) => interest)
      .concat(onAwards)
      .filter((line) => isFederal(line.fau, atStamp.tables)))
      findings.warn({ employeeId }, `interest is charged to the federal FAU ${fau}`, 'give --default-fau');
    const all = [...proposed.flatMap(({ transactions, interest }) => [...transactions, ...interest]), ...onAwards];
    const queue = compressed(all, Number(this.input.limit ?? 0), this.input.payEnd);
    if (queue.length > MOST_EARNINGS_LINES)
      findings.raise(
        MESSAGES.tooManyRetroTransactions,
        { employeeId },
        `${queue.length} cannot go on one PAR`,
        'run retro again with --limit',
      );
    const through =
      queue.length + kept.length > 0 ? closedThrough(current, employeeSubject(employeeId), employee) : undefined;
    checkRetro(differences.filter(isProposed), through, { employeeId, employee, tables: atStamp.tables, findings });
    if (findings.faults.length > 0) return void this.except(findings.faults);

    this.findings.warnings.push(...findings.warnings);
    this.lines.push(
      ...proposed.map(({ difference, transactions, interest }, at) =>
        lineOf(
          employeeId,
          { ...difference, transactions },
          at + 1,
          causes,
          sum(interest, ({ amount }) => dec(amount)),
        ),
      ),
    );
    this.settled.push(
      ...differences.filter((each) => !isProposed(each)).map((each) => lineOf(employeeId, each, 0, causes)),
    );
    this.awards.push(
      ...onAwards.map(({ retro, fau, amount }) => ({ employeeId, transaction: retro.award, fau, interest: amount })),
    );
    this.employees += Math.min(queue.length, 1);
    this.transactions += queue.length;
    const cycle = through ? scheduleOn(employee, addDays(through, 1)) : employee.elements.paySchedule;
    const others = kept.flatMap((difference) => {
      const { transactions, interest } = onTerms(difference, earlier.termsOf(difference), atStamp.tables);
      const batch = earlier.lastFor(difference)?.batch ?? 'RA';
      return [...transactions, ...interest].map((each) => ({ ...each, cycle, batch }));
    });
    return [...others, ...queue.map((each) => ({ ...each, cycle, batch: `RA${this.input.batch ?? ''}` }))];
  }
}

function* replacing(
  subject: Subject,
  exposure: Exposure | null,
  own: readonly Waiting[],
  wanted: readonly Transaction[],
  leftFrom: IsoDate | undefined,
): Iterable<NewEvent> {
  if ((exposure?.reviewed === false) === (leftFrom !== undefined) && signatureOf(own) === signatureOf(wanted)) return;
  for (const { transaction } of own)
    yield { subject, type: 'TransactionWithdrawn', data: { transaction, retro: true } };
  for (const data of wanted) yield { subject, type: 'TransactionEntered', data };
  if (leftFrom) yield { subject, type: 'RetroExposed', data: { retroFrom: leftFrom } };
  else if (wanted.length === 0)
    yield { subject, type: 'RetroReviewed', data: { causes: [...(exposure?.causes ?? [])] } };
}
