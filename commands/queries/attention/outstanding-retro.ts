import * as E from 'fp-ts/lib/Either.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { retroExposure } from '../../../projections/retro-exposure.js';
import { query } from '../../core/declarations.js';
import { exposureOf } from '../../core/readers/books.js';
import type { View } from '../../core/view.js';
import { quickView } from './quick-view.js';

export interface OutstandingRetroRow {
  readonly employeeId: EmployeeId;
  readonly name: string | null;
  /** The first day whose pay may have changed. */
  readonly from: IsoDate;
  /** `to run` says that retro has yet to look, and not that it will find a difference. */
  readonly stage: 'to run' | 'queued';
  /** The retro transactions that wait for a compute. */
  readonly queued: number;
}

function* rowsOf(view: View): Iterable<OutstandingRetroRow> {
  for (const employeeId of view.employeeIds(retroExposure)) {
    const exposure = exposureOf(view, employeeId);
    if (!exposure) continue;
    const { from, reviewed, queued } = exposure;
    const name = view.employee(employeeId)?.elements.name ?? null;
    yield { employeeId, name, from, stage: reviewed ? 'queued' : 'to run', queued: queued.length };
  }
}

export const showOutstandingRetro = query({
  name: 'show outstanding-retro',
  summary: 'Whose paid periods a change has touched, until retro has run and what it queued is paid',
  example: 'show outstanding-retro --as-of 2026-04-22',
  role: 'auditor',
  subsystem: 'PI',
  inEmployeeOrder: true,
  parameters: {},
  ask: (_, context) => E.right(rowsOf(quickView(context))),
});
