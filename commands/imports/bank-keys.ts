import { tableSubject } from '../../domain/records/log/subjects.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { later } from '../../domain/values/collections.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';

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
