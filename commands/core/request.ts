import * as E from 'fp-ts/lib/Either.js';
import { text } from '../../domain/values/fields/columns.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import type { Connection } from './connection.js';
import type { Command, Result } from './declarations.js';
import { viewFor } from './own-people.js';
import type { Input, ParameterSet } from './parameters.js';
import { optional, time, toggle, value } from './parameters.js';
import { actorOf, permit } from './permission.js';
import type { Vault } from './ports.js';
import { openRequest } from './proposals.js';
import type { Approval } from './second-person.js';
import type { View } from './view.js';

/** What every command takes. */
export const WRITE_PARAMETERS = {
  dryRun: toggle('show what would happen and record nothing'),
  key: optional(value('KEY', 'an idempotency key: a retry with it gets the first result', text())),
  reason: optional(value('TEXT', 'why, for the audit trail', text(1000))),
  enteredAt: optional(time('the system entry stamp, if it is not now')),
};

export type WriteOptions = Input<typeof WRITE_PARAMETERS>;

/** A command with its input, read and ready to be decided. */
export interface Request<P extends ParameterSet, R extends Result> {
  readonly connection: Connection;
  readonly vault: Vault;
  readonly command: Command<P, R>;
  readonly input: Input<P> & WriteOptions;
  readonly approval?: Approval;
  /** It shows what would happen once it is recorded, so it waits for nobody. */
  readonly isRehearsed?: true;
}

/** An approval runs as the proposed command, by its proposer, so that its commit reads like any other of that kind. */
export function asCarriedOut<P extends ParameterSet, R extends Result>(
  request: Request<P, R>,
  current: View,
): Outcome<Request<P, R>> {
  const { connection, vault, command, input } = request;
  if (!command.carriesOut) return E.right(request);
  const { caller } = connection;
  const who = { current: viewFor(caller, current), caller, actor: actorOf(connection, current) };
  return E.flatMap(command.carriesOut(input, who), (carried): Outcome<Request<P, R>> => {
    if (!carried) return E.right(request);
    if (input.enteredAt) return refuse('usage', 'an approval cannot be backdated', 'leave out --entered-at');
    const { proposal, proposer, command: proposed } = carried;
    const { input: asked, fingerprint } = openRequest(proposal, vault);
    return E.map(() => ({
      connection: { ...connection, caller: proposer, actor: proposer.name },
      vault,
      command: proposed as Command<P, R>,
      input: asked as Request<P, R>['input'],
      approval: { proposal, fingerprint, approvedBy: who.actor, key: input.key, reason: input.reason },
    }))(permit(caller, proposed.requirementOf?.(asked) ?? proposed, current));
  });
}
