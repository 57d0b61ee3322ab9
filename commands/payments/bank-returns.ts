import * as E from 'fp-ts/lib/Either.js';
import type { BankItem } from '../../domain/forms/layouts/nacha-returns.js';
import { bankItemsIn, closesAccount, correctionIn, reasonFor } from '../../domain/forms/layouts/nacha-returns.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Payment } from '../../domain/records/pay/payments.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { isNegative, isZero, money, ZERO } from '../../domain/values/decimal.js';
import type { Column } from '../../domain/values/fields/columns.js';
import { AS_TYPED } from '../../domain/values/fields/columns.js';
import { accountNumber, routingNumber } from '../../domain/values/fields/routing.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted } from '../../domain/values/refusal.js';
import { Applied } from '../core/applied.js';
import type { CommandContext, Decision, NewEvent, Result } from '../core/declarations.js';
import { command, entryDateOf } from '../core/declarations.js';
import { positional, textFile } from '../core/parameters.js';
import { bookOf } from '../core/readers/payments.js';
import { standingEntries } from '../core/undone.js';
import { BankKeys } from '../imports/bank-keys.js';
import { recordTransactions } from '../imports/transaction-file.js';
import type { SentEntry } from './sent-entries.js';
import { SentEntries } from './sent-entries.js';

export interface ReturnLine {
  readonly row: number;
  readonly kind: BankItem['kind'];
  readonly code: string;
  readonly reason: string;
  readonly trace: string;
  readonly name: string;
  readonly amount: DecimalText;
  readonly employeeId: EmployeeId | null;
  readonly par: number | null;
  /** In words. */
  readonly outcome: string;
}

export interface BankReturns extends Result {
  readonly returns: number;
  readonly notices: number;
  /** What matched an entry of a bank file. */
  readonly lines: readonly ReturnLine[];
  readonly unmatched: readonly ReturnLine[];
}

const CORRECTING_CODES = ['C01', 'C02', 'C03', 'C05', 'C06', 'C07'];

const significant = (text: string | undefined): string => (text ?? '').replace(/[^\dA-Z]/gi, '').replace(/^0+/, '');

/** A trace alone does not do: another sender's file, or a test, can have the same. */
function agrees(item: BankItem, { amount = ZERO, account, employeeId, routing }: SentEntry): boolean {
  if (item.kind === 'return')
    return amount.abs().eq(item.amount) && (isZero(amount) || isNegative(amount) === item.isDebit);
  return (
    significant(item.account) === significant(account) ||
    significant(item.identification) === significant(employeeId) ||
    routing.startsWith(item.originalBank || '-')
  );
}

/** Among files that used one trace for the same amount: the same person, the same day, and else the latest. */
function likeliest(item: BankItem, candidates: readonly SentEntry[]): SentEntry | undefined {
  const score = ({ employeeId, account, date }: SentEntry): number =>
    4 * Number(significant(item.account) === significant(account)) +
    2 * Number(significant(item.identification) === significant(employeeId)) +
    Number(date.slice(2).replaceAll('-', '') === item.effective);
  return candidates.toSorted((a, b) => score(b) - score(a))[0];
}

const markOf = ({ file }: SentEntry, { originalTrace, kind, code }: BankItem): string =>
  `${file} ${originalTrace} ${kind === 'return' ? kind : code}`;
const ownMarkOf = (sent: SentEntry, item: BankItem): string => `${markOf(sent, item)} ${item.ownTrace}`;

/** Decides one file. Changes to accounts are gathered, and then made as an import would make them. */
class Returns {
  readonly events: NewEvent[] = [];
  readonly warnings: Fault[] = [];
  readonly accounts = new Map<
    EmployeeId,
    { readonly row: number; readonly cells: Readonly<Record<string, string | undefined>> }
  >();

  readonly applied: Applied;
  private readonly seen = new Set<string>();

  constructor(private readonly context: CommandContext) {
    this.applied = new Applied(context.current, { process: 'bank-returns' });
  }

  private has(mark: string): boolean {
    return this.applied.has(mark) || this.seen.has(mark);
  }

  /** The first edition sent a reissue with the trace, amount and date of the cancelled deposit, which comes back first. */
  match(item: BankItem, candidates: readonly SentEntry[]): SentEntry | undefined {
    const best = likeliest(item, candidates);
    const twins = candidates.filter(
      ({ employeeId, account, date, payment }) =>
        payment && employeeId === best?.employeeId && account === best.account && date === best.date,
    );
    if (!best || item.kind === 'notice' || twins.length < 2) return best;
    const { cancellations } = bookOf(best.employeeId, this.context);
    const open = twins.filter((each) => !this.has(markOf(each, item)));
    return (
      twins.find((each) => this.has(ownMarkOf(each, item))) ??
      open.find(({ payment }) => payment && cancellations.has(payment.par)) ??
      open[0] ??
      best
    );
  }

  /** Gives the outcome. */
  takeOnce(item: BankItem, sent: SentEntry): string {
    if (this.has(markOf(sent, item))) return 'taken before';
    for (const mark of [markOf(sent, item), ownMarkOf(sent, item)]) {
      this.seen.add(mark);
      this.applied.add(mark);
    }
    return this.take(item, sent);
  }

  private take(item: BankItem, sent: SentEntry): string {
    const { employeeId, link } = sent;
    const warn = (cause: string, remedy: string): string => {
      this.warnings.push({
        row: item.row,
        employeeId,
        cause: `${item.code} (${reasonFor(item.code)}): ${cause}`,
        remedy,
      });
      return cause;
    };
    if (link)
      return warn(
        `it is about vendor ${link.link}, and nothing is changed`,
        'settle it with the vendor, and correct the ngo table',
      );
    if (item.kind === 'notice') return this.correct(item, sent, warn);
    const stopped = closesAccount(item.code) && this.isStillAt(sent);
    if (stopped) this.accounts.set(employeeId, { row: item.row, cells: { delete: 'Y' } });
    const account = stopped ? '; deposits to the account are stopped, and pay goes by check' : '';
    if (!sent.payment) return warn(`the prenote came back${account}`, 'ask the employee for the right account');
    const [cause, remedy] = this.sendBack(item, sent, sent.payment);
    return warn(`${cause}${account}`, remedy);
  }

  private isStillAt({ employeeId, routing, account = '' }: SentEntry): boolean {
    const now = this.context.current.employee(employeeId)?.bankAccount;
    return now?.routing === routing && this.context.vault.matches(now.account, account);
  }

  /** A bank may correct one entry in several notices, on several days. */
  private wasLastCorrectedFor(item: BankItem, sent: SentEntry): boolean {
    const changes = standingEntries(this.context.current, employeeSubject(sent.employeeId), [
      'BankAccountSet',
      'BankAccountDeleted',
    ]);
    const last = changes.at(-1);
    const commits = CORRECTING_CODES.flatMap((code) => this.applied.commitsWith(markOf(sent, { ...item, code })));
    return last?.type === 'BankAccountSet' && commits.includes(last.recordedAt);
  }

  private sendBack(
    { code, originalTrace: trace }: BankItem,
    { employeeId, file, kind }: SentEntry,
    { par, periodEnd }: Payment,
  ): [string, string] {
    const subject = employeeSubject(employeeId);
    const isKnown = this.context.current
      .entries(subject, ['PaymentReturned'])
      .some(({ data }) => data.par === par && data.file === file);
    if (isKnown) return [`PAR ${par} was known to have come back`, 'none'];
    this.events.push({
      subject,
      type: 'PaymentReturned',
      data: { par, periodEnd, date: entryDateOf(this.context), file, code, trace },
    });
    const book = bookOf(
      employeeId,
      this.context,
      this.events.filter((event) => event.subject === subject),
    );
    if (kind === 'reversal')
      return [
        `the reversal of PAR ${par} came back, and the employee owes ${money(book.debts.balance)}`,
        'see show receivables',
      ];
    const { toReplace: owed = ZERO, reversal } = book.paymentOf(par) ?? {};
    if (reversal?.file && !isZero(owed))
      return [
        `the deposit of PAR ${par} came back, and it has been reversed too`,
        `expect the reversal to come back; only if it does not, replace ${employeeId} --par ${par}`,
      ];
    return isZero(owed)
      ? [`the deposit of PAR ${par}, which is cancelled, came back and is no longer owed`, 'none']
      : [
          `the deposit of PAR ${par} came back, and the employee is owed ${money(owed)}`,
          `replace ${employeeId} --par ${par}`,
        ];
  }

  private correct(item: BankItem, sent: SentEntry, warn: (cause: string, remedy: string) => string): string {
    const correction = correctionIn(item);
    const isSound = (column: Column, cell: string | undefined): boolean =>
      cell === undefined || E.isRight(column.read(cell, AS_TYPED));
    if (!correction || !isSound(routingNumber, correction.routing) || !isSound(accountNumber, correction.account))
      return warn(
        'the notice gives no account that can be used, and nothing is changed',
        'read it in the file, and correct the record by hand',
      );
    const earlier = this.accounts.get(sent.employeeId)?.cells;
    if (earlier?.delete || !(this.isStillAt(sent) || this.wasLastCorrectedFor(item, sent)))
      return warn('the account has been changed or stopped since, and is left as it is', 'none');
    const given = Object.entries(correction).filter(([, cell]) => cell !== undefined);
    // The bank vouches for the correction, so it needs no prenote.
    this.accounts.set(sent.employeeId, {
      row: item.row,
      cells: { ...earlier, ...Object.fromEntries(given), prenote: 'N' },
    });
    return 'the account is corrected';
  }
}

export const bankReturns = command({
  name: 'bank-returns',
  summary: "Take the bank's file of returns and notices of change",
  example: 'bank-returns returns.ach --dry-run',
  role: 'operator',
  subsystem: 'OR',
  campusWide: true,
  parameters: { file: positional(textFile('FILE', 'a NACHA file, as the bank sent it')) },
  *decide({ file }, context): Decision<BankReturns> {
    const read = bankItemsIn(file);
    if (E.isLeft(read)) return read;
    const { items, others } = read.right;
    const [sentEntries, run] = [new SentEntries(context), new Returns(context)];
    const [lines, unmatched]: [ReturnLine[], ReturnLine[]] = [[], []];
    for (const item of items) {
      const { row, kind, code, originalTrace: trace, name, amount } = item;
      const candidates = sentEntries.withTrace(trace);
      const sent = run.match(
        item,
        candidates.filter((each) => agrees(item, each)),
      );
      const line = {
        row,
        kind,
        code,
        reason: reasonFor(code),
        trace,
        name,
        amount,
        employeeId: sent?.employeeId ?? null,
        par: sent?.payment?.par ?? null,
      };
      if (!sent) {
        const outcome =
          candidates.length > 0
            ? 'the entry with this trace has another amount or account'
            : 'no bank file has this trace';
        unmatched.push({ ...line, outcome });
        run.warnings.push({
          row,
          value: trace,
          cause: `NOT MATCHED: ${code} for ${amount}: ${outcome}`,
          remedy: 'ask the bank what it is about',
        });
        continue;
      }
      lines.push({ ...line, outcome: run.takeOnce(item, sent) });
    }
    if (others.length > 0)
      run.warnings.push({
        row: others[0],
        cause: `${counted(others.length, 'record')} of payment, neither return nor notice, passed over`,
        remedy: 'check that this is the file of returns',
      });
    const rows = Array.from(run.accounts, ([id, { row, cells }]) => [row, { employee_id: id, ...cells }] as const);
    const changed = yield* recordTransactions(
      'bank',
      rows,
      ({ row, ...fault }) => ({ ...fault, row: row && row - 1 }),
      context,
    );
    if (E.isLeft(changed)) return changed;
    const banks = new BankKeys(context);
    for (const { cells } of run.accounts.values()) if (cells.routing) banks.keyOf(cells.routing);
    yield* [...run.events, ...banks.events, ...run.applied.events()];
    const count = (kind: BankItem['kind']): number => items.filter((item) => item.kind === kind).length;
    return E.right({
      returns: count('return'),
      notices: count('notice'),
      lines,
      unmatched,
      warnings: [...run.warnings, ...changed.right.warnings],
    });
  },
});
