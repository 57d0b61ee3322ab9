import { type JetStreamManager, type MsgHdrs, NatsError, StorageType, type StreamConfig, type StreamInfo } from 'nats';
import { EVENT_FEED_NAMES } from '../../commands/queries/feeds/by-event.js';
import { FEED_NAMES, type FeedName } from '../../commands/queries/feeds/catalog.js';
import { type Place, placeAt, placeOf } from '../../commands/queries/feeds/place.js';
import type { Following } from '../../commands/queries/feeds/read.js';
import { orThrow } from '../../domain/values/refusal.js';
import { HEADERS, subjectOf } from './subjects.js';

export const STREAM_PREFIX = 'PAYLEDGER_';
const [STREAM_NOT_FOUND, MESSAGE_NOT_FOUND] = [10059, 10037];

export interface FeedStream {
  readonly name: string;
  readonly feeds: Following;
  subjectOf(feed: FeedName, employeeId: string): string;
}

export const mainStream = (campus: string): FeedStream => ({
  name: `${STREAM_PREFIX}${campus}`,
  feeds: { mirror: false, names: EVENT_FEED_NAMES },
  subjectOf: (feed, employeeId) => subjectOf(campus, feed, employeeId),
});

/** Each has a stream, so that a new one is filled from the start, and names that no reader of the main one matches. */
export const mirrorStream = (campus: string, feed: FeedName): FeedStream => ({
  name: `PAYLEDGER-MIRROR_${campus}_${feed}`,
  feeds: { mirror: true, names: [feed] },
  subjectOf: (_, employeeId) => ['payledger-mirror', campus, feed, employeeId].join('.'),
});

export const streamsOf = (campus: string, mirrors: boolean): FeedStream[] => [
  mainStream(campus),
  ...(mirrors ? FEED_NAMES.map((feed) => mirrorStream(campus, feed)) : []),
];

/** The last message is the publisher's only record of its place. */
export const configOf = ({ name, feeds, subjectOf: subject }: FeedStream): Partial<StreamConfig> => ({
  name,
  subjects: feeds.names.map((feed) => subject(feed, '*')),
  storage: StorageType.File,
  deny_delete: true,
  deny_purge: true,
});

export const describing = (copyId: string | undefined): string => (copyId ? `payledger copy ${copyId}` : '');
export const copyIdIn = ({ config }: StreamInfo): string =>
  /payledger copy (\S+)/.exec(config.description ?? '')?.[1] ?? '';

export const hasCode = (error: unknown, ...codes: number[]): boolean =>
  error instanceof NatsError && codes.includes(error.api_error?.err_code ?? 0);

const unless =
  (code: number) =>
  (error: unknown): undefined => {
    if (!hasCode(error, code)) throw error;
  };

export const infoOf = (manager: JetStreamManager, name: string): Promise<StreamInfo | undefined> =>
  manager.streams.info(name).catch(unless(STREAM_NOT_FOUND));

/** What a message's headers say of it. */
export interface Published {
  readonly sequence: number;
  readonly feed: FeedName;
  readonly place: Place;
  /** The place of each feed's message before this one. A feed is missing where an earlier release sent that. */
  readonly previous: Readonly<Partial<Record<FeedName, Place>>>;
}

/** Nothing for a message that no ledger sent. */
export function publishedAs(sequence: number, subject: string, header: MsgHdrs | undefined): Published | undefined {
  const [position = '', hash = ''] = [header?.get(HEADERS.position), header?.get(HEADERS.hash)];
  if (!header || !/^\d+$/.test(position) || !/^[0-9a-f]{64}$/.test(hash)) return undefined;
  const place = placeOf({ cursor: header.get(HEADERS.cursor) || position, position: Number(position), hash });
  const previous = Array.from(new URLSearchParams(header.get(HEADERS.previous)), ([feed, cursor]) => [
    feed,
    orThrow(placeAt(cursor)),
  ]);
  return { sequence, feed: subject.split('.')[2] as FeedName, place, previous: Object.fromEntries(previous) };
}

export async function publishedAt(
  manager: JetStreamManager,
  name: string,
  seq: number,
): Promise<Published | undefined> {
  const message = await manager.streams.getMessage(name, { seq }).catch(unless(MESSAGE_NOT_FOUND));
  return message && publishedAs(seq, message.subject, message.header);
}

export const lastSequenceOf = async (manager: JetStreamManager, name: string, subject: string): Promise<number> =>
  (await manager.streams.getMessage(name, { last_by_subj: subject }).catch(unless(MESSAGE_NOT_FOUND)))?.seq ?? 0;

/** The last message that a ledger sent, behind any of somebody else's. */
export async function lastPublished(
  manager: JetStreamManager,
  { config, state }: StreamInfo,
): Promise<Published | undefined> {
  for (let seq = state.last_seq; seq >= Math.max(state.first_seq, 1); seq--) {
    const published = await publishedAt(manager, config.name, seq);
    if (published) return published;
  }
  return undefined;
}

/** Where each feed stands once this message is out. */
export const placesAfter = ({ feed, place, previous }: Published): Published['previous'] => ({
  ...previous,
  [feed]: place,
});
