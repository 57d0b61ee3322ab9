import * as E from 'fp-ts/lib/Either.js';
import { tableSubject } from '../../domain/records/log/subjects.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { later } from '../../domain/values/collections.js';
import type { CommandContext, Decision, NewEvent } from '../core/declarations.js';
import { type EdbFile, recordEdbChanges } from './edb-changes.js';
import type { Imported } from './result.js';

const subject = tableSubject('banks');

/** Gives each routing number that the bank table lacks the next free key. */
export class BankKeys {
  readonly events: NewEvent[] = [];
  private readonly keys: Map<string, string>;
  private readonly taken: Set<string>;
  private last = 0;

  constructor(private readonly context: CommandContext) {
    this.keys = new Map(rowsOf(context.current.tables, 'banks').map(({ routing, bankKey }) => [routing, bankKey]));
    this.taken = new Set(this.keys.values());
  }

  keyOf(routing: string, name?: string | null): string {
    const known = this.keys.get(routing);
    if (known) return known;
    let bankKey: string;
    do bankKey = String(++this.last).padStart(5, '0');
    while (this.taken.has(bankKey));
    this.keys.set(routing, bankKey);
    const { current, stamp } = this.context;
    // The table's later entries must not hold back an employee's.
    const enteredAt = later(stamp, current.log.lastRecordOf(subject, {})?.enteredAt);
    const fields = { routing, bankKey, ...(name && { name }) };
    this.events.push({ subject, enteredAt, type: 'TableRowSet', data: { key: routing, fields } });
    return bankKey;
  }
}

/** Records a file of accounts, and then the banks that it brings. */
export function* recordAccounts(file: EdbFile, insert: boolean, context: CommandContext): Decision<Imported> {
  const banks = new BankKeys(context);
  const batches = function* (): EdbFile['batches'] {
    for (const batch of file.batches) {
      for (const { values } of batch) if (values.routing && values.delete !== 'Y') banks.keyOf(values.routing);
      yield batch;
    }
  };
  const outcome = yield* recordEdbChanges({ ...file, batches: batches() }, insert, context);
  if (E.isRight(outcome)) yield* banks.events;
  return outcome;
}
