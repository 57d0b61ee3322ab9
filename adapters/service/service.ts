import { holderOf, TOKEN_PREFIX } from '../../commands/access/tokens.js';
import { type Connection, projectionsAreCurrent } from '../../commands/core/connection.js';
import { withReader } from '../../commands/core/ports.js';
import type { UPKEEP } from '../../commands/integrity/upkeep.js';
import type { Changes, FeedName } from '../../commands/queries/feed.js';
import type { Caller } from '../../domain/records/access/grants.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { ClusterStore } from '../eventstore/cluster-store.js';
import { connectTo } from '../ledger/folder.js';
import type { Download, DownloadKind } from './downloads.js';
import { JobThread, type ThreadData } from './job-thread.js';
import { runJob, type Served, withView } from './jobs.js';
import { type OidcOptions, oidcVerifier } from './oidc.js';
import type { Untyped } from './remote-input.js';
import { SERVED_QUERIES } from './routes.js';
import type { Work } from './status.js';

/**
 * The ledger as every remote way in sees it. One employee is read in the listening thread; all longer work has a
 * thread for its kind, so that a compute, a verification or a campus-wide read holds up nothing else.
 */
export class Service {
  readonly connection: Connection;
  private readonly threads: Readonly<Record<'commands' | 'queries' | 'downloads' | 'feeds' | 'upkeep', JobThread>>;
  private readonly verifyOidc: ((token: string) => Promise<Caller>) | undefined;
  private readonly stop = new AbortController();
  private following: Promise<void> | undefined;

  constructor(data: ThreadData, oidc: OidcOptions | undefined) {
    this.verifyOidc = oidc && oidcVerifier(oidc);
    this.connection = connectTo(data.folder, data.options);
    const thread = (): JobThread => new JobThread(data);
    this.threads = { commands: thread(), queries: thread(), downloads: thread(), feeds: thread(), upkeep: thread() };
  }

  /** Asked again for every request and every stretch of a feed, so a revocation holds at once. */
  async authenticate(authorization: string | undefined): Promise<Caller> {
    const token = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
    if (!token) return orThrow(refuse('unauthenticated', 'there is no token', 'send Authorization: Bearer TOKEN'));
    if (this.verifyOidc && !token.startsWith(TOKEN_PREFIX)) return this.verifyOidc(token);
    const { connection } = this;
    return orThrow(await withView(connection, (now) => holderOf(connection.sha256(token), now, connection.now())));
  }

  command(caller: Caller, name: string, given: unknown): Promise<Served> {
    return this.threads.commands.run(caller, 'command', name, given);
  }

  page(caller: Caller, name: string, given: Untyped): Promise<Served> {
    const isOfOne = SERVED_QUERIES.get(name)?.inEmployeeOrder && given.employeeId !== undefined;
    return isOfOne
      ? runJob(this.connection, caller, 'page', [name, given])
      : this.threads.queries.run(caller, 'page', name, given);
  }

  download(caller: Caller, kind: DownloadKind, given: Untyped): Promise<Download> {
    return this.threads.downloads.run(caller, 'download', kind, given);
  }

  changes(caller: Caller, feed: FeedName, after: number): Promise<Changes> {
    return this.threads.feeds.run(caller, 'changes', feed, after);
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
