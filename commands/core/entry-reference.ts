import type { Instant } from '../../domain/values/calendar/instants.js';

/** Enough of an entry to find it and to say who made it. */
export interface EntryReference {
  readonly position: number;
  readonly type: string;
  readonly enteredAt: Instant;
  readonly actor: string;
}

export const referenceTo = ({ position, type, enteredAt, actor }: EntryReference): EntryReference => ({
  position,
  type,
  enteredAt,
  actor,
});
