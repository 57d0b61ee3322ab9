import * as E from 'fp-ts/lib/Either.js';
import { isOpen } from '../../domain/records/pay/holds.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { invariant } from '../../domain/values/refusal.js';
import { holds } from '../../projections/holds.js';
import type { QueryContext } from '../core/declarations.js';
import { query } from '../core/declarations.js';
import { causeFor } from '../core/masking.js';
import { toggle } from '../core/parameters.js';
import { ONE_OR_ALL } from '../core/readers/everyone.js';
import { holdsOf } from '../core/readers/holds.js';
import { occasionsIn } from './history.js';

export interface HoldRow {
  readonly employeeId: EmployeeId;
  readonly name: string | null;
  /** The position of the entry that placed it. */
  readonly hold: number;
  readonly message: string;
  readonly cause: string;
  readonly placedAt: Instant;
  readonly releasedAt: Instant | null;
  readonly releasedBy: string | null;
  readonly reason: string | null;
}

function* rowsOf({ view, caller }: QueryContext, chosen: EmployeeId | undefined, all: boolean): Iterable<HoldRow> {
  const occasionOf = occasionsIn(view.commits);
  for (const employeeId of chosen ? [chosen] : view.employeeIds(holds))
    for (const { hold, message, cause, released } of holdsOf(view, employeeId).filter((each) => all || isOpen(each))) {
      const [placed, release] = [view.log.recordAt(hold), released ? view.log.recordAt(released) : undefined];
      invariant(placed, 'a hold is numbered by its entry');
      yield {
        employeeId,
        name: view.employee(employeeId)?.elements.name ?? null,
        hold,
        message,
        cause: causeFor(caller, cause),
        placedAt: placed.enteredAt,
        releasedAt: release?.enteredAt ?? null,
        releasedBy: release?.actor ?? null,
        reason: release ? occasionOf(release).reason : null,
      };
    }
}

export const showHolds = query({
  name: 'show holds',
  summary: 'Who is held from being paid, and by which check',
  example: 'show holds --all',
  role: 'auditor',
  subsystem: 'PI',
  inEmployeeOrder: true,
  parameters: { ...ONE_OR_ALL, all: toggle('also the holds that were released, with who released them and why') },
  ask: ({ employeeId, all = false }, context) => E.right(rowsOf(context, employeeId, all)),
});
