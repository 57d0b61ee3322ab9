import type { TableRow } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { add, type Decimal, isNegative, money, ZERO } from '../../values/decimal.js';
import { line } from './layout.js';
import { NACHA } from './nacha.js';

export interface AchEntry {
  readonly employeeId: string;
  readonly name: string;
  readonly routing: string;
  readonly account: string | undefined;
  readonly accountType: 'checking' | 'savings';
  /** Negative for a debit. A prenote has none. */
  readonly amount: Decimal | undefined;
  readonly addenda?: string;
}

export interface AchBatch {
  readonly description: string;
  readonly discretionary?: string;
  readonly effectiveDate: IsoDate;
  readonly entries: readonly AchEntry[];
}

export interface AchOrigin extends TableRow<'originator'> {
  /** Local time, in ISO 8601. */
  readonly created: string;
  /** How many files were created before it on that day. */
  readonly earlierThatDay: number;
  readonly firstTrace: number;
}

const MODIFIERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';
const RECORDS_IN_A_BLOCK = 10;
const HASH_MODULUS = 10_000_000_000;

const isDebit = ({ amount }: AchEntry): boolean => amount !== undefined && isNegative(amount);

const codeOf = (entry: AchEntry): string =>
  `${entry.accountType === 'checking' ? 2 : 3}${entry.amount === undefined ? 3 : isDebit(entry) ? 7 : 2}`;

function controlOf(
  entries: readonly AchEntry[],
): Record<'records' | 'hash', number> & Record<'debits' | 'credits', string> {
  let [records, hash, debits, credits] = [0, 0, ZERO, ZERO];
  for (const { addenda, routing, amount = ZERO } of entries) {
    records += addenda === undefined ? 1 : 2;
    hash = (hash + Number(routing.slice(0, 8))) % HASH_MODULUS;
    if (isNegative(amount)) debits = debits.minus(amount);
    else credits = add(credits, amount);
  }
  return { records, hash, debits: money(debits), credits: money(credits) };
}

export const traceOf = (routing: string, sequence: number): string =>
  `${routing.slice(0, 8)}${String(sequence).padStart(7, '0')}`;

export function* nachaFile(origin: AchOrigin, all: readonly AchBatch[]): Iterable<string> {
  const { companyName, companyId, routing, created } = origin;
  const originatingBank = routing.slice(0, 8);
  const batches = all.filter(({ entries }) => entries.length > 0);
  yield line(NACHA.fileHeader, {
    destination: routing,
    origin: companyId.padStart(10),
    createdOn: created,
    createdAt: created.slice(11, 16).replace(':', ''),
    modifier: MODIFIERS[origin.earlierThatDay % MODIFIERS.length],
    destinationName: origin.bankName,
    originName: companyName,
  });
  let sequence = origin.firstTrace - 1;
  for (const [index, { entries, ...heading }] of batches.entries()) {
    const shared = {
      serviceClass: entries.some(isDebit) ? '200' : '220',
      companyId,
      originatingBank,
      batch: index + 1,
    };
    yield line(NACHA.batchHeader, { ...shared, ...heading, companyName, descriptiveDate: heading.effectiveDate });
    for (const entry of entries) {
      const { employeeId, addenda, amount = ZERO } = entry;
      const trace = traceOf(routing, ++sequence);
      const own = { code: codeOf(entry), amount: money(amount.abs()), addenda: addenda === undefined ? 0 : 1, trace };
      yield line(NACHA.entry, { ...entry, ...own }, employeeId);
      if (addenda !== undefined) yield line(NACHA.addenda, { payment: addenda, entry: sequence }, employeeId);
    }
    yield line(NACHA.batchControl, { ...shared, ...controlOf(entries) });
  }
  const control = controlOf(batches.flatMap(({ entries }) => entries));
  const lines = 2 + 2 * batches.length + control.records;
  const blocks = Math.ceil(lines / RECORDS_IN_A_BLOCK);
  yield line(NACHA.fileControl, { batches: batches.length, blocks, ...control });
  for (let count = lines; count < blocks * RECORDS_IN_A_BLOCK; count++) yield line(NACHA.padding, {});
}
