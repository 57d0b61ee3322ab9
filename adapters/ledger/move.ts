import * as E from 'fp-ts/lib/Either.js';
import { choice, decodeInput, type Given, positional } from '../../commands/core/parameters.js';
import { type Heading, type LogRecord, withReader } from '../../commands/core/ports.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { ClusterStore } from '../eventstore/cluster-store.js';
import { CONTROL, eventOfRecord } from '../eventstore/stream-items.js';
import { ledgerFolder, type OpenOptions } from './folder.js';
import { clusterOf, localStore } from './stores.js';

export const MOVE = {
  name: 'move',
  summary: 'Move the log into EventStoreDB, or back into this folder, with the same head hash',
  example: 'move cluster --eventstore-url esdb://127.0.0.1:2113?tls=false',
  parameters: { to: positional(choice('MODE', 'where the log is to be', ['cluster', 'embedded'])) },
};

export interface Moved {
  readonly mode: 'cluster' | 'embedded';
  readonly position: number;
  readonly hash: string;
}

/** Long enough that no node takes the stream for a whole ledger, and writes to it, before a broken move is resumed. */
const FOR_EVER_MS = Number.MAX_SAFE_INTEGER;

/** Holds the folder's write lock throughout. With no control items between, a revision is its position less one. */
async function intoCluster(store: ClusterStore, name: string): Promise<void> {
  const stream = await store.stream();
  const taken = refuse(
    'ledger-exists',
    `the stream ${name} holds something else`,
    'name another with --eventstore-stream',
  );
  const outcome = await store.local.turn(async (writer) => {
    if (writer.following()) return E.right(undefined);
    const last = await stream.last();
    if (last.revision >= 0 && writer.recordAt(last.revision + 1)?.hash !== (last.record?.hash ?? '')) return taken;
    let { closedAt } = last;
    const head = writer.lastRecord()?.position;
    const events = function* (records: Iterable<LogRecord>): Iterable<ReturnType<typeof eventOfRecord>> {
      for (const record of records) {
        const turn = { closedAt, leaseMs: record.position === head ? 0 : FOR_EVER_MS };
        yield eventOfRecord(record, turn);
        if (record.type === 'CommitClosed') closedAt = record.position - 1;
      }
    };
    const revision = await stream.appendAll(events(writer.everyRecord(last.revision + 1)), last.revision);
    if (revision === undefined) return taken;
    writer.setFollowing({ stream: name, revision });
    return E.right(undefined);
  });
  orThrow(outcome);
}

/** The stream is retired first, so that no node records anything that this folder would lack. */
async function outOfCluster(store: ClusterStore): Promise<void> {
  await store.catchUp();
  const last = await (await store.stream()).last();
  if (last.revision < 0)
    orThrow(refuse('no-ledger', 'the stream is empty', 'check the URL and the name of the stream'));
  if (last.type !== CONTROL.retire) await store.take(CONTROL.retire, FOR_EVER_MS);
  await store.catchUp();
  orThrow(await store.local.turn(async (writer) => E.right(writer.setFollowing(undefined))));
}

/** A move that was cut short goes on where it stopped, and one that is done does nothing. */
export async function moveLedger(
  folder: string | undefined,
  input: Partial<Given<typeof MOVE.parameters>>,
  options: OpenOptions = {},
): Promise<Moved> {
  const { to } = orThrow(decodeInput(MOVE.parameters, input));
  const cluster = clusterOf(options) ?? orThrow(refuse('usage', 'no EventStoreDB is named', 'give --eventstore-url'));
  const store = new ClusterStore(localStore(ledgerFolder(folder), options, to === 'embedded'), cluster);
  const state = (): { head: Heading | undefined; isEmbedded: boolean } =>
    withReader(store.local.read(), (reader) => {
      const head = reader.lastRecord();
      return { head, isEmbedded: head !== undefined && !reader.following() };
    });
  try {
    if (state().isEmbedded) await (to === 'cluster' ? intoCluster(store, cluster.stream) : undefined);
    else await (to === 'embedded' ? outOfCluster(store) : store.catchUp());
    const head = state().head ?? orThrow(refuse('no-ledger', 'there is no ledger to move', 'run init'));
    return { mode: to, position: head.position, hash: head.hash };
  } finally {
    store.close();
  }
}
