import type { JetStreamManager, NatsConnection, StreamInfo } from 'nats';
import type { FeedName } from '../../commands/queries/feeds/catalog.js';
import type { Change } from '../../commands/queries/feeds/change.js';
import { cursorOf, hashesAgree, isPast, type Place, refuseOtherHistory } from '../../commands/queries/feeds/place.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { Checkpoint, Delivery } from '../files/checkpoint.js';
import {
  type FeedStream,
  infoOf,
  lastPublished,
  lastSequenceOf,
  type Published,
  placesAfter,
  publishedAs,
  publishedAt,
} from './streams.js';

const CHECK_STREAM_MS = 1000;

export interface Reading {
  readonly nats: NatsConnection;
  readonly manager: JetStreamManager;
  readonly stream: FeedStream;
  readonly feed: FeedName;
  readonly from: Checkpoint;
  /** The ledger itself has said that it holds `from`. */
  readonly isVouchedFor: boolean;
  readonly untilCaughtUp: boolean;
  warn(cause: string): void;
}

const isSame = (a: Place, b: Place): boolean => !isPast(a, b) && !isPast(b, a) && hashesAgree(a.hash, b.hash);

const refuseGap = ({ stream, feed }: Reading, after: Place): never =>
  orThrow(
    refuse(
      'storage-failed',
      `${stream.name} has dropped changes of ${feed} that follow position ${after.position}`,
      "catch up from the ledger's folder or over HTTP, with the same checkpoint; or raise its limits and run republish",
    ),
  );

/** For messages of an earlier release, which do not name the one before: whether any after `start` may be gone. */
async function mayHaveDropped(
  { manager, stream, from }: Reading,
  { state }: StreamInfo,
  start: number,
): Promise<boolean> {
  if (state.num_deleted > 0) {
    const { deleted = [] } = (await manager.streams.info(stream.name, { deleted_details: true })).state;
    if (deleted.some((sequence) => sequence > start)) return true;
  }
  if (state.first_seq <= start + 1) return false;
  const first = await publishedAt(manager, stream.name, state.first_seq);
  return !first || first.place.position > from.position;
}

/** Ends true when it has caught up and was asked to, and false when it must find its place again. */
export async function* readStream(reading: Reading): AsyncGenerator<Delivery, boolean> {
  const { nats, manager, stream, feed, from, untilCaughtUp } = reading;
  const info = await manager.streams.info(stream.name);
  const last = await lastPublished(manager, info);
  // A sequence is only a short cut. In a stream that was made again it may be another message's.
  const saved = from.sequence ? await publishedAt(manager, stream.name, from.sequence) : undefined;
  const start = saved && isSame(saved.place, from) ? saved.sequence : 0;
  const isReplaced = async (): Promise<boolean> => (await infoOf(manager, stream.name))?.created !== info.created;
  let [at, isProven, hasBegun]: [Place, boolean, boolean] = [
    from,
    !from.hash || reading.isVouchedFor || start > 0,
    false,
  ];

  /** The feed's message before the next to be given, or its last of all, must be one that the subscriber has had. */
  async function checkNothingBetween(previous: Place | undefined): Promise<void> {
    if (
      previous
        ? isPast(previous, at)
        : !hasBegun && (await mayHaveDropped(reading, info, start || (from.sequence ?? 0)))
    )
      refuseGap(reading, at);
    isProven ||= previous !== undefined && isSame(previous, from);
  }
  /** In a mirror changes can share a position, so a bare one inside a commit gives them all again. */
  const isNew = ({ place }: Published, { commit }: Change): boolean =>
    isPast(place, at) || (stream.feeds.mirror && !at.within && place.position === at.position && commit > at.position);

  const filterSubjects = stream.subjectOf(feed, '*');
  const latest = last && placesAfter(last)[feed];
  // The server's count of pending messages can be too high, so the end is known by its sequence.
  const endOfFeed = (): Promise<number> => lastSequenceOf(manager, stream.name, filterSubjects);
  const end = await endOfFeed();
  let seen = start;
  if (end <= seen) {
    await checkNothingBetween(latest);
    if (untilCaughtUp) return true;
  }
  const consumer = await nats.jetstream().consumers.get(stream.name, { filterSubjects, opt_start_seq: start + 1 });
  const messages = await consumer.consume({ max_messages: 1000 });
  const stop = (): void => void messages.stop();
  void nats.closed().then(stop);
  // The client would go on from its sequence in a stream that has been made again, and wait for an end that is gone.
  const isLost = async (): Promise<boolean> => (await isReplaced()) || (seen < end && (await endOfFeed()) < end);
  const watch = setInterval(() => isLost().then((is) => is && stop(), stop), CHECK_STREAM_MS);
  try {
    for await (const message of messages) {
      const published = publishedAs(message.seq, message.subject, message.headers);
      const change = published && message.json<Change>();
      if (!published || !change)
        reading.warn(`message ${message.seq} of ${stream.name} is no ledger's, and is left out`);
      else if (!isNew(published, change)) isProven ||= isSame(published.place, from);
      else {
        const previous = published.previous[feed];
        if (hasBegun ? previous && !isSame(previous, at) : await isReplaced()) return false;
        await checkNothingBetween(previous);
        if (!isProven) orThrow(refuseOtherHistory(from));
        [at, hasBegun] = [published.place, true];
        yield { change: { ...change, cursor: cursorOf(at) }, checkpoint: { ...at, sequence: message.seq } };
      }
      seen = message.seq;
      if (seen < end) continue;
      await checkNothingBetween(latest);
      if (untilCaughtUp) return true;
    }
    return false;
  } finally {
    clearInterval(watch);
    stop();
  }
}
