import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import type { Instant } from '../../../../domain/values/calendar/instants.js';
import { type Outcome, refuse } from '../../../../domain/values/refusal.js';
import { readTimeIfAny } from '../../../core/declarations.js';

/** After `from`, and up to and including `to`. */
export interface Between {
  readonly from: Instant | undefined;
  readonly to: Instant | undefined;
}

export const readBetween = (from: string | undefined, to: string | undefined, zone: string): Outcome<Between> =>
  pipe(
    readTimeIfAny('--from', from, zone),
    E.bindTo('from'),
    E.bind('to', () => readTimeIfAny('--to', to, zone)),
    E.flatMap((read) =>
      read.from && read.to && read.from > read.to
        ? refuse('bad-value', `--from ${from} is after --to ${to}`, 'swap them')
        : E.right(read),
    ),
  );
