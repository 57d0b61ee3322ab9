import type { Connection } from '../../commands/core/connection.js';
import type { Result } from '../../commands/core/declarations.js';
import { askPage } from '../../commands/core/paging.js';
import { permit, refuseLimited } from '../../commands/core/permission.js';
import { withReader } from '../../commands/core/ports.js';
import { currentReader } from '../../commands/core/rebuild.js';
import type { Receipt } from '../../commands/core/receipts.js';
import { View } from '../../commands/core/view.js';
import { checkAtLedger, PROOFS, prove } from '../../commands/integrity/prove.js';
import { rebuildAsked, UPKEEP } from '../../commands/integrity/upkeep.js';
import { verify } from '../../commands/integrity/verify.js';
import type { Place } from '../../commands/queries/feeds/place.js';
import { type Changes, changesAfter, type Following } from '../../commands/queries/feeds/read.js';
import { invariant, orThrow } from '../../domain/values/refusal.js';
import { tabDelimited } from '../files/outputs.js';
import { withFilesRead } from '../files/sources.js';
import { checkpointsIn, makeCheckpoint } from '../ledger/checkpoints.js';
import { runCommand } from '../ledger/ledger.js';
import { inputOf } from '../ledger/proofs.js';
import { download } from './downloads.js';
import { OpenPages } from './open-pages.js';
import { remoteInput, type Untyped } from './remote-input.js';
import { SERVED_COMMANDS, SERVED_QUERIES, takesFiles } from './routes.js';

/** `json` is made where the work is done, so that a long answer does not hold up the thread that listens. */
export interface Served {
  readonly position: number;
  readonly json: string;
  readonly status?: Receipt<Result>['status'] | 'proposed';
  /** Of a query, in a line for a header. */
  readonly warning?: string;
  readonly next?: string | undefined;
}

export const withView = async <T>(connection: Connection, work: (now: View) => T): Promise<T> =>
  withReader(orThrow(await currentReader(connection)()), (reader) => work(new View(reader, connection.tableCache)));

const shelf = new OpenPages();

/** What the service does for a caller. Each can run in any thread, and throws its refusal. */
const JOBS = {
  async command(connection: Connection, name: string, given: unknown): Promise<Served> {
    const command = SERVED_COMMANDS.get(name);
    invariant(command, 'only a declared command is routed');
    const { input, outputs } = remoteInput(command.parameters, given);
    const { status, position, result, proposed } = await runCommand(connection, command, input);
    if (proposed) return { status: 'proposed', position, json: JSON.stringify(result) };
    const made = outputs.flatMap((output) => {
      const records = command.fileOf?.(output, result);
      return records ? [[output, tabDelimited(records)]] : [];
    });
    const files = made.length > 0 ? Object.fromEntries(made) : undefined;
    return { status, position, json: JSON.stringify({ ...result, files }) };
  },

  async page(connection: Connection, name: string, given: Untyped, bytes?: number): Promise<Served> {
    const query = SERVED_QUERIES.get(name);
    invariant(query, 'only a declared query is routed');
    const room = bytes === undefined ? undefined : { bytes, sizeOf: Buffer.byteLength };
    const input = takesFiles(query)
      ? orThrow(await withFilesRead(query.parameters, remoteInput(query.parameters, given).input))
      : given;
    const { position, rows, next, warnings } = orThrow(await askPage(connection, query, input, { shelf, room }));
    const warning = warnings.map(({ cause, remedy }) => `${cause}; ${remedy}`).join('. ');
    return { position, next, warning, json: `[${rows.join(',')}]` };
  },

  download,

  changes: async (connection: Connection, feed: Following, after: Place): Promise<Changes> =>
    orThrow(await changesAfter(connection, feed, after)),

  async proof(connection: Connection, name: keyof typeof PROOFS, given: unknown): Promise<Served> {
    const { parameters } = PROOFS[name];
    const input = await inputOf(parameters, remoteInput(parameters, given).input);
    const position = await withView(connection, (now) => now.log.lastRecord()?.position ?? 0);
    const answer = await ('file' in input
      ? withView(connection, ({ log }) => checkAtLedger(connection, log, input))
      : prove(connection, input));
    return { position, json: JSON.stringify(answer) };
  },

  async upkeep(connection: Connection, name: keyof typeof UPKEEP, given: unknown): Promise<Served> {
    const position = await withView(connection, (now) => {
      orThrow(connection.caller?.departments ? refuseLimited() : permit(connection.caller, UPKEEP[name], now));
      return now.log.lastRecord()?.position ?? 0;
    });
    const work = {
      verify: async () => verify(connection, await checkpointsIn(remoteInput(UPKEEP.verify.parameters, given).input)),
      checkpoint: () => makeCheckpoint(connection, remoteInput(UPKEEP.checkpoint.parameters, given).input),
      rebuild: () => rebuildAsked(connection, given as Untyped),
    };
    return { position, json: JSON.stringify(await work[name]()) };
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<N extends JobName> = (typeof JOBS)[N] extends (connection: Connection, ...rest: infer R) => unknown
  ? R
  : never;
export type JobOutput<N extends JobName> = Awaited<ReturnType<(typeof JOBS)[N]>>;

/** The actor on what a caller records is the caller. */
export function runJob<N extends JobName>(
  connection: Connection,
  caller: Connection['caller'],
  name: N,
  input: JobInput<N>,
): Promise<JobOutput<N>> {
  const job = JOBS[name] as (connection: Connection, ...input: unknown[]) => Promise<JobOutput<N>>;
  return job({ ...connection, caller, actor: caller?.name ?? connection.actor }, ...input);
}
