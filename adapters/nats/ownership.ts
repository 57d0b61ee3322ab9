import * as E from 'fp-ts/lib/Either.js';
import type { StreamInfo } from 'nats';
import type { Connection } from '../../commands/core/connection.js';
import { withReader } from '../../commands/core/ports.js';
import { checkPlace, type Place } from '../../commands/queries/feeds/place.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { copyIdIn, type Published } from './streams.js';

const REPUBLISH_REMEDY = 'if this ledger is to take its place, run republish; otherwise use another NATS';

/** A cluster is asked only about a place that this node lacks, so that its outage holds up nothing else. */
export async function heldBy({ store }: Connection, place: Place): Promise<Outcome<void>> {
  const check = (): Outcome<void> => withReader(store.read(), (log) => checkPlace(place, log));
  if (E.isRight(check())) return E.right(undefined);
  await store.catchUp?.();
  return check();
}

/** An empty stream that names no copy is anyone's. */
export async function checkOwner(
  connection: Connection,
  copyId: string | undefined,
  info: StreamInfo,
  last: Published | undefined,
): Promise<Outcome<void>> {
  const [{ name }, owner] = [info.config, copyIdIn(info)];
  if (last && E.isLeft(await heldBy(connection, last.place)))
    return refuse(
      'ledger-exists',
      `${name} holds another ledger's changes, or those from before a restore`,
      REPUBLISH_REMEDY,
    );
  return copyId !== undefined && copyId !== owner && (last || owner)
    ? refuse('ledger-exists', `${name} belongs to another copy of this ledger`, REPUBLISH_REMEDY)
    : E.right(undefined);
}
