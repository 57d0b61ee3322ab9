import * as E from 'fp-ts/lib/Either.js';
import { Commit } from './commit.js';
import { type Connection, presentOf } from './connection.js';
import type { CommandContext, NewEvent, Rehearsal } from './declarations.js';
import { rehearseOn } from './execute.js';
import { Overlay } from './overlay.js';
import { viewFor } from './own-people.js';
import { alone } from './ports.js';
import type { View } from './view.js';

/** It takes no lock, so it neither waits for a writer nor holds one up. */
export function rehearsalOf(connection: Connection, view: View): Rehearsal {
  // Another thread would read the stored ledger, and miss what is only in memory here.
  const own = { ...connection, sharePay: alone, shareLoad: alone, progress: () => undefined };
  return {
    view,
    asCampus: () => rehearsalOf({ ...connection, caller: undefined }, view),
    run(command, input) {
      const overlay = new Overlay(view);
      const receipt = rehearseOn(own, command, input, new Overlay(view), overlay);
      return E.isLeft(receipt)
        ? receipt
        : E.right({ result: receipt.right.result, after: rehearsalOf(connection, presentOf(connection, overlay)) });
    },
  };
}

/** For a command of several steps: the context in which the next finds the events of those before it. */
export function contextAfter(context: CommandContext, events: readonly NewEvent[]): CommandContext {
  const { stamp, recordedAt, sha256, position } = context;
  const overlay = new Overlay(context.current);
  const commit = new Commit(overlay, { actor: '', newId: () => '', sha256 }, overlay.lastRecord(), recordedAt);
  for (const event of events) commit.add(event, event.enteredAt ?? stamp);
  commit.flush();
  const current = viewFor(context.caller, context.current.unlimited().over(overlay));
  return { ...context, current, atStamp: current.asOfStamp(stamp, recordedAt), position: position + events.length };
}
