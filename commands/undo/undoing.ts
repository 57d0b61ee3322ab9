import type { Entry, EventType, LedgerEvent } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import type { Fault } from '../../domain/values/refusal.js';
import type { ChangeRow } from '../core/changes.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { closingOf } from '../core/records.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';

/** `before` is before the undo. */
export type PutBack = ChangeRow;

export type UndoEvent = LedgerEvent & Pick<NewEvent, 'enteredAt' | 'insert'>;

/** One undo while it is decided. */
export class UndoRun {
  readonly obstacles: Fault[] = [];
  readonly warnings: Fault[] = [];
  readonly changes: PutBack[] = [];
  /** The ledger just before the commit. */
  readonly before: View;

  constructor(
    readonly from: number,
    readonly through: number,
    readonly context: CommandContext,
  ) {
    this.before = context.current.narrowed({ knownAt: from - 1 });
  }

  /** A subject's standing entries that were recorded after the commit. */
  later<T extends EventType = EventType>(subject: Subject, types?: readonly T[]): Entry<T>[] {
    return standingEntries(this.context.current, subject, types).filter(({ position }) => position > this.through);
  }

  inTheWay(
    { position, subject, type }: Pick<Entry, 'position' | 'subject' | 'type'>,
    why: string,
    remedy = `undo ${position} first`,
  ): void {
    const closing = this.context.current.commits.closingFrom(position);
    const command = closing ? ` (${closingOf(closing).data.command})` : '';
    this.obstacles.push({
      employeeId: employeeIdIn(subject),
      cause: `${type} at position ${position}${command} ${why}`,
      remedy,
    });
  }
}
