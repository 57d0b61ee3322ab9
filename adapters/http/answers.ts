import type { Queries } from '../../commands/catalog.js';
import type { Command, Query } from '../../commands/core/declarations.js';
import type { Proposed } from '../../commands/core/proposals.js';
import type { Rebuilt } from '../../commands/core/rebuild.js';
import type { Receipt } from '../../commands/core/receipts.js';
import type { SignedHead } from '../../commands/integrity/signed-head.js';
import type { Verification } from '../../commands/integrity/verify.js';
import type { Proof, ProofCheck } from '../../commands/proofs/check-proof.js';
import type { FEEDS } from '../../commands/queries/feeds/catalog.js';
import type { Change } from '../../commands/queries/feeds/change.js';
import type { Problem } from '../service/problems.js';
import type { REMOTE_COMMANDS } from '../service/routes.js';
import type { Ready, Status } from '../service/status.js';

type Served = typeof REMOTE_COMMANDS;
type ResultOf<C> = C extends Command<infer _, infer R> ? Receipt<R>['result'] : never;
type RowOf<Q> = Q extends Query<infer _, infer Row> ? Row : never;

/** What the service answers. The build turns this type into the schemas of the OpenAPI document. */
export interface Answers {
  readonly others: {
    /** Of two types with one name, the first keeps it. */
    readonly problem: Problem;
    readonly verify: Verification;
    readonly checkpoint: SignedHead;
    readonly prove: Proof;
    readonly checkProof: ProofCheck;
    readonly rebuild: Rebuilt;
    readonly status: Status;
    readonly proposed: Proposed;
    readonly ready: Ready;
    readonly health: { readonly ok: true };
  };
  readonly results: { readonly [K in keyof Served]: ResultOf<Served[K]> };
  readonly rows: { readonly [K in keyof Queries]: RowOf<Queries[K]> };
  readonly changes: { readonly [K in keyof typeof FEEDS]: Change<RowOf<(typeof FEEDS)[K]['query']> | null> };
}
