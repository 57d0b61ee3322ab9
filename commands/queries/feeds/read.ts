import * as E from 'fp-ts/lib/Either.js';
import type { Outcome } from '../../../domain/values/refusal.js';
import { ask } from '../../core/ask.js';
import type { Connection } from '../../core/connection.js';
import type { Query } from '../../core/declarations.js';
import { permit } from '../../core/permission.js';
import { EVENT_FEED_NAMES, stretchByEvent } from './by-event.js';
import { FEEDS, type FeedName } from './catalog.js';
import type { Stretch } from './change.js';
import { stretchOfMirror } from './mirror.js';
import { checkPlace, type Place } from './place.js';
import { stretchOfProposals } from './proposals.js';

/** One mirror, or feeds that give a change for each event. */
export type Following =
  | { readonly mirror: true; readonly names: readonly [FeedName] }
  | { readonly mirror: false; readonly names: readonly FeedName[] };

export const following = (name: FeedName, mirror = false): Following => ({
  mirror: mirror || !EVENT_FEED_NAMES.includes(name),
  names: [name],
});

export interface Changes extends Stretch {
  /** The log holds nothing more. */
  readonly caughtUp: boolean;
}

/** The next stretch, under the same roles, limits and switches as any query. */
export async function changesAfter(connection: Connection, asked: Following, after: Place): Promise<Outcome<Changes>> {
  const { caller } = connection;
  const stretch: Query<Record<never, never>, Stretch> = {
    name: 'feed',
    summary: '',
    example: '',
    role: 'subscriber',
    subsystem: null,
    parameters: {},
    ask(_, context) {
      const allowed = E.traverseArray((name: FeedName) =>
        permit(caller, { role: 'subscriber', subsystem: FEEDS[name].query.subsystem }, context.view.unlimited()),
      )(asked.names);
      return E.map(() => [
        asked.names[0] === 'proposals'
          ? stretchOfProposals(after, context)
          : asked.mirror
            ? stretchOfMirror(asked.names[0], after, caller?.departments ?? null, context)
            : stretchByEvent(asked.names, after, context),
      ])(E.flatMap(allowed, () => checkPlace(after, context.view.log)));
    },
  };
  const opened = await ask(connection, stretch, {});
  if (E.isLeft(opened)) return opened;
  const { position: head, rows, close } = opened.right;
  close();
  const [{ changes, through }] = rows as [Stretch];
  return E.right({ changes, through, caughtUp: through.position === head && !through.within });
}
