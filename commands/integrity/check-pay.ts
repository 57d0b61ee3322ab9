import * as E from 'fp-ts/lib/Either.js';
import type { Difference } from '../../domain/records/log/integrity-events.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import { PAY_EDITION, type Par } from '../../domain/records/pay/par.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { localDate } from '../../domain/values/calendar/instants.js';
import { derived } from '../../domain/values/collections.js';
import { RefusedError } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { edb } from '../../projections/edb.js';
import { waiting } from '../../projections/waiting.js';
import { differencesBetween, isSame } from '../core/differences.js';
import type { LogOnly } from '../core/log-only.js';
import type { Paid } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import { earlierDifferences } from './earlier-pay.js';
import { inputsOf, NO_PAY } from './par-inputs.js';
import { type Again, payAgain, Then } from './pay-again.js';

export const isOfThisEdition = ({ edition }: Par): boolean => edition === PAY_EDITION;

/** A fault of the log or of its file, and not of a rule that was given something odd. */
export const isUnreadable = (error: unknown): boolean =>
  error instanceof RefusedError && ['unreadable-event', 'storage-failed'].includes(error.refusal.code);

/** What holds of every PAR, whichever command and release made it. */
function frameDifferences({ subject, data: par }: Paid, then: View): Difference[] {
  if (!then.state(edb, subject)) return [{ input: 'employee', recorded: 'on record', logged: null }];
  const next = then.state<Balances>(balances, subject).lastControlNumber + 1;
  const queued = par.transactions.length > 0 ? then.state<readonly Waiting[]>(waiting, subject) : [];
  return [
    ...par.transactions
      .filter((used) => !queued.some(({ transaction }) => transaction === used))
      .map((used) => ({ input: `transactions.${used}`, recorded: 'waiting', logged: null })),
    ...(par.controlNumber < next ? differencesBetween(par.controlNumber, next, 'controlNumber') : []),
  ];
}

function differencesFrom(par: Par, again: Again): Difference[] {
  if (E.isLeft(again)) return [{ input: NO_PAY, recorded: par.net, logged: `none, since ${again.left}` }];
  return isSame(par, again.right) ? [] : differencesBetween(inputsOf(par), inputsOf(again.right));
}

function workedDifferences(paid: Paid, then: Then): Difference[] {
  if (paid.data.edition === undefined) return earlierDifferences(paid, then);
  let first: Difference[] | undefined;
  for (const again of isOfThisEdition(paid.data) ? payAgain(paid, then) : []) {
    const differences = differencesFrom(paid.data, again);
    if (differences.length === 0) return [];
    first ??= differences;
  }
  return first ?? [];
}

/** Checks PARs against the log as it stood where each was decided. */
export class PayCheck {
  /** A compute's PARs share their view, and so their tables and their run. */
  private readonly thens = derived((_: View) => new Map<string, Then>());

  constructor(
    private readonly log: LogOnly,
    private readonly timeZone: string,
  ) {}

  /** The likeliest cause comes first. */
  differencesOf(paid: Paid): Difference[] {
    const then = this.thenOf(paid);
    const frame = frameDifferences(paid, then.current);
    try {
      return [...frame, ...workedDifferences(paid, then)];
    } catch (error) {
      if (isUnreadable(error)) throw error;
      // These rules made the PAR without failing, so they were given something else.
      const why = `it cannot be worked out (${error instanceof Error ? error.message : error})`;
      return [...frame, ...(isOfThisEdition(paid.data) ? differencesFrom(paid.data, E.left(why)) : [])];
    }
  }

  private thenOf(paid: Paid): Then {
    const { decidedAt, cycle, periodEnd, checkDate } = paid.data;
    const view = this.log.viewAt(decidedAt);
    const [thens, key] = [this.thens(view), `${paid.enteredAt} ${cycle} ${periodEnd} ${checkDate}`];
    const then =
      thens.get(key) ??
      new Then(
        view.on(() => localDate(paid.recordedAt, this.timeZone)),
        paid,
      );
    thens.set(key, then);
    return then;
  }
}
