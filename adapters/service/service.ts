import { Readable } from 'node:stream';
import { holderOf, TOKEN_PREFIX } from '../../commands/access/tokens.js';
import { type Connection, projectionsAreCurrent } from '../../commands/core/connection.js';
import { withReader } from '../../commands/core/ports.js';
import { View } from '../../commands/core/view.js';
import type { PROOFS } from '../../commands/integrity/prove.js';
import type { UPKEEP } from '../../commands/integrity/upkeep.js';
import type { Place } from '../../commands/queries/feeds/place.js';
import type { Changes, Following } from '../../commands/queries/feeds/read.js';
import type { Caller, Role } from '../../domain/records/access/grants.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { ClusterStore } from '../eventstore/cluster-store.js';
import { connectTo } from '../ledger/folder.js';
import type { Download, DownloadKind } from './downloads.js';
import { JobThread, type ThreadData } from './job-thread.js';
import { runJob, type Served, withView } from './jobs.js';
import { type OidcOptions, oidcVerifier, type VerifyOidc } from './oidc.js';
import type { Untyped } from './remote-input.js';
import { SERVED_QUERIES } from './routes.js';
import { Spool } from './spool.js';
import type { Work } from './status.js';

export interface SignIn {
  /** The role to take, of an OIDC token that has several. */
  readonly role?: Role | undefined;
  /** By this node's own copy of the tokens, while its cluster is out of reach. */
  readonly asLastKnown?: boolean;
}

/**
 * The ledger as every remote way in sees it. One employee is read in the listening thread; all longer work has a
 * thread for its kind, so that a compute, a verification or a campus-wide read holds up nothing else.
 */
export class Service {
  readonly connection: Connection;
  private readonly threads: Readonly<Record<'commands' | 'queries' | 'downloads' | 'feeds' | 'upkeep', JobThread>>;
  private readonly verifyOidc: VerifyOidc | undefined;
  private readonly stop = new AbortController();
  private following: Promise<void> | undefined;

  constructor(
    private readonly data: ThreadData,
    oidc: OidcOptions | undefined,
  ) {
    this.verifyOidc = oidc && oidcVerifier(oidc);
    this.connection = connectTo(data.folder, data.options);
    const thread = (): JobThread => new JobThread(data);
    this.threads = { commands: thread(), queries: thread(), downloads: thread(), feeds: thread(), upkeep: thread() };
  }

  /** Asked again for every request and every stretch of a feed, so a revocation holds at once. */
  async authenticate(authorization: string | undefined, { role, asLastKnown }: SignIn = {}): Promise<Caller> {
    const token = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
    if (!token) return orThrow(refuse('unauthenticated', 'there is no token', 'send Authorization: Bearer TOKEN'));
    if (this.verifyOidc && !token.startsWith(TOKEN_PREFIX)) return this.verifyOidc(token, role);
    const { connection } = this;
    const holder = (now: View): Caller => orThrow(holderOf(connection.sha256(token), now, connection.now()));
    return asLastKnown
      ? withReader(connection.store.read(), (reader) => holder(new View(reader, connection.tableCache)))
      : withView(connection, holder);
  }

  /** Why a cluster's log cannot be read just now. It asks once, and does not wait out an outage. */
  async outage(): Promise<string | undefined> {
    const { store } = this.connection;
    return store instanceof ClusterStore ? (await store.stream()).outage() : undefined;
  }

  command(caller: Caller, name: string, given: unknown): Promise<Served> {
    return this.threads.commands.run(caller, 'command', name, given);
  }

  page(caller: Caller, name: string, given: Untyped, mostBytes?: number): Promise<Served> {
    const isOfOne = SERVED_QUERIES.get(name)?.inEmployeeOrder && given.employeeId !== undefined;
    return isOfOne
      ? runJob(this.connection, caller, 'page', [name, given, mostBytes])
      : this.threads.queries.run(caller, 'page', name, given, mostBytes);
  }

  async download(caller: Caller, kind: DownloadKind, given: Untyped): Promise<Download & { body: Readable }> {
    const spool = await Spool.inFolder(this.data.folder);
    let begin: (early: Download) => void = () => undefined;
    const begun = new Promise<Download>((resolve) => {
      begin = resolve;
    });
    const made = this.threads.downloads.follow(caller, 'download', [kind, given, spool.end], begin);
    // The thread writes by the file's number, which must not be given to another while it does.
    const close = (): Promise<void> => Promise.allSettled([made]).then(() => spool.close());
    try {
      const heading = await Promise.race([made, begun]);
      return { ...heading, body: Readable.from(spool.read(made), { objectMode: false }).once('close', close) };
    } catch (error) {
      await close();
      throw error;
    }
  }

  changes(caller: Caller, feed: Following, after: Place): Promise<Changes> {
    return this.threads.feeds.run(caller, 'changes', feed, after);
  }

  proof(caller: Caller, name: keyof typeof PROOFS, given: unknown): Promise<Served> {
    return this.threads.downloads.run(caller, 'proof', name, given);
  }

  upkeep(caller: Caller, name: keyof typeof UPKEEP, given: unknown): Promise<Served> {
    return this.threads.upkeep.run(caller, 'upkeep', name, given);
  }

  /** How far the caller's own long requests have come. */
  workOf(caller: Caller): Work[] {
    return Object.values(this.threads).flatMap((thread) => thread.workOf(caller));
  }

  /** Projections are written with the log, so they lag only before a rebuild, or behind other nodes' commits. */
  state(): { position: number; projectionLag: number } {
    const { store } = this.connection;
    return withReader(store.read(), (reader) => {
      const own = reader.lastRecord()?.position ?? 0;
      const position = Math.max(own, store instanceof ClusterStore ? store.furthestSeen : 0);
      return { position, projectionLag: position - (projectionsAreCurrent(reader) ? own : 0) };
    });
  }

  /** In a cluster, takes in other nodes' commits as they close, so that a request seldom has to wait for them. */
  keepUp(onTrouble: (error: unknown) => void): void {
    const { store } = this.connection;
    if (store instanceof ClusterStore) this.following = store.keepUp(this.stop.signal, onTrouble);
  }

  async close(): Promise<void> {
    this.stop.abort();
    await Promise.all(Object.values(this.threads).map((thread) => thread.close()));
    this.connection.store.close();
    await this.following;
  }
}
