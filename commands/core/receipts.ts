import * as E from 'fp-ts/lib/Either.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import { changesClosedBy } from './changes.js';
import type { Commit } from './commit.js';
import type { Result } from './declarations.js';
import { wholeResult } from './long-results.js';
import type { Mask } from './masking.js';
import type { ParameterSet } from './parameters.js';
import type { Proposed } from './proposals.js';
import { PROPOSE, sinceProposed } from './proposals.js';
import { closingOf } from './records.js';
import type { Request, WriteOptions } from './request.js';
import type { Proposing } from './second-person.js';
import { undoLinkOf } from './undone.js';
import type { View } from './view.js';

export interface Receipt<R> {
  /** `unchanged`: there was nothing to record. `repeated`: the key was used before, and this is that result. */
  readonly status: 'recorded' | 'unchanged' | 'repeated' | 'dry-run';
  /** Where the log ends after the command. As a known-at it shows the ledger as the command left it. */
  readonly position: number;
  readonly result: R & { readonly events: number };
  /** Only through the service: the request waits for a second person, and `result` describes its proposal. */
  readonly proposed?: true;
}

const proposedReceipt = <R>(status: Receipt<R>['status'], position: number, result: Proposed): Receipt<R> => ({
  status,
  position,
  result: result as unknown as Receipt<R>['result'],
  proposed: true,
});

export function firstResult<R extends Result>(
  view: View,
  key: string | undefined,
  digests: () => readonly string[],
  listing: Mask | undefined,
  mask: Mask | undefined,
): Outcome<Receipt<R>> | undefined {
  const keyed = key === undefined ? undefined : view.commits.closingWithKey(key);
  if (!keyed) return undefined;
  const { data, position: keyedAt } = closingOf(keyed);
  if (digests().includes(data.digest)) {
    const since = data.command === PROPOSE ? sinceProposed(keyed, view, mask) : E.right(keyed);
    if (E.isLeft(since)) return since;
    if ('rules' in since.right) return E.right(proposedReceipt('repeated', keyedAt, since.right));
    const [record, { position }] = [since.right, since.right];
    const first = wholeResult(view.log, record) as Receipt<R>['result'];
    const result = { ...first, ...(listing && changesClosedBy(record, view, listing)) };
    const { undoneBy } = undoLinkOf(view, position);
    const undone = {
      cause: `what this key did was undone at position ${undoneBy}`,
      remedy: 'to do it again, give a new key',
    };
    return E.right({
      status: 'repeated',
      position,
      result: undoneBy ? { ...result, warnings: [...result.warnings, undone] } : result,
    });
  }
  return refuse(
    'key-reused',
    `the key ${JSON.stringify(key)} was used with other input, by ${data.command} at position ${keyedAt}`,
    'use a new key for new input',
  );
}

/** Closes the commit, if there is one and it has anything to keep. */
export function receiptOf<P extends ParameterSet, R extends Result>(
  { command, input, approval }: Request<P, R>,
  digest: string,
  position: number,
  commit: Commit | undefined,
  decided: Receipt<R>['result'],
): Receipt<R> {
  const [{ key }, { reason = null }] = [approval ?? input, input];
  const recorded = Object.entries(decided).filter(([field]) => !command.unrecorded?.includes(field));
  const result = Object.fromEntries(recorded) as typeof decided;
  if (!commit) return { status: 'dry-run', position, result };
  const status = result.events > 0 ? 'recorded' : 'unchanged';
  // A key is kept even when nothing changed, or a retry after other commits could decide otherwise.
  if (status === 'unchanged' && key === undefined && !command.isKept?.(decided)) return { status, position, result };
  const second = approval && { proposal: approval.proposal.proposal, approvedBy: approval.approvedBy };
  const closed = commit.close({ command: command.name, key: key ?? null, digest, reason, result, ...second });
  return { status, position: closed, result: decided };
}

export function proposalReceipt<R>(
  { key, reason }: WriteOptions,
  digest: string,
  position: number,
  commit: Commit,
  { proposed, isNew }: Proposing,
): Receipt<R> {
  if (!isNew) return proposedReceipt('unchanged', position, proposed);
  const result = { proposal: proposed.proposal, warnings: [], events: 0 };
  const closed = commit.close({ command: PROPOSE, key: key ?? null, digest, reason: reason ?? null, result });
  return proposedReceipt('recorded', closed, proposed);
}
