import { type Entry, payloadOf } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { type Attempt, type Tally, tallyOf } from '../../domain/rules/compute/compute-summary.js';
import { preparePayRun, type RunDates } from '../../domain/rules/deductions/pay-run.js';
import type { Payee } from '../../domain/rules/earnings/payee.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { orThrow } from '../../domain/values/refusal.js';
import { type CellKey, foldSubject, type LiveCell, live, storedName } from '../../projections/cells.js';
import { holds } from '../../projections/holds.js';
import { type Projection, WHOLE } from '../../projections/projection.js';
import { cellsAhead } from '../core/cells-ahead.js';

import type { PreparedEvent } from '../core/declarations.js';
import type { CellReader } from '../core/ports.js';
import { checkedPay } from '../core/readers/checked-pay.js';
import { holdsOf } from '../core/readers/holds.js';
import { payeeForPeriod } from '../core/readers/payee.js';
import type { View } from '../core/view.js';

/** A compute as plain data, so that another thread can take on some of its batches. */
export interface PayJob {
  readonly dates: RunDates;
  readonly stamp: Instant;
  readonly recordedAt: Instant;
  readonly position: number;
  /** Those for whom this period has been computed before: everyone, or some. */
  readonly ranBefore?: true | readonly EmployeeId[];
  /** Employee ids, in order. */
  readonly batches: readonly (readonly EmployeeId[])[];
}

export interface PaidBatch {
  readonly events: readonly PreparedEvent[];
  readonly tally: Tally;
  /** Those who got no PAR and may be owed for a past period all the same, each with its end. */
  readonly unsettled: readonly (readonly [EmployeeId, IsoDate])[];
}

/** A batch's cells, each parsed once for both its pay and its fold. */
class BatchCells {
  readonly cell: (key: CellKey) => LiveCell | undefined;

  constructor(stored: CellReader, employeeIds: readonly EmployeeId[]) {
    this.cell = cellsAhead(stored, employeeIds.map(employeeSubject), live);
  }

  state<S>(projection: Projection<S>, subject: Subject, part: string = WHOLE): S {
    return (
      (this.cell({ projection: storedName(projection), part, subject })?.state as S | undefined) ?? projection.initial
    );
  }
}

/** Pays any batch of a job. It only reads, so a batch gives the same result whoever works on it, and however often. */
export function batchPayer(
  current: View,
  { dates, stamp, recordedAt, position, batches, ranBefore = [] }: PayJob,
): (index: number) => PaidBatch {
  const atStamp = current.asOfStamp(stamp, recordedAt);
  const { tables } = atStamp;
  const run = orThrow(preparePayRun(dates, tables));
  const everHeld = new Set(current.employeeIds(holds));
  return (index) => {
    const employeeIds = batches[index] ?? [];
    const cells = new BatchCells(current.stored, employeeIds);
    const attempt = (payee: Payee | undefined): Attempt | undefined =>
      payee &&
      checkedPay(payee, run, position, cells, everHeld.has(payee.employeeId) ? holdsOf(current, payee.employeeId) : []);
    const attempts = employeeIds.flatMap((employeeId) => {
      const isRerun = ranBefore === true || ranBefore.includes(employeeId);
      const now = attempt(payeeForPeriod(employeeId, run, { view: current, states: cells, tables }, isRerun));
      // With entries after the stamp, pay due on either record goes on to be refused by the guard, not left out.
      const isFinal =
        now?.pay || now?.holds || atStamp === current || !current.hasEntriesAfter(employeeSubject(employeeId), stamp);
      return (isFinal ? now : attempt(payeeForPeriod(employeeId, run, { view: atStamp, tables }, isRerun))) ?? [];
    });
    const entries = attempts.flatMap(({ payee, pay }): Entry<'EmployeePaid'>[] =>
      pay
        ? [
            {
              position,
              type: 'EmployeePaid',
              subject: employeeSubject(payee.employeeId),
              enteredAt: stamp,
              recordedAt,
              actor: '',
              data: pay.par,
            },
          ]
        : [],
    );
    const payloads = entries.map(payloadOf);
    return {
      events: entries.map((entry, at) => ({
        subject: entry.subject,
        type: entry.type,
        payload: payloads[at] ?? '',
        folded: foldSubject(entry.subject, [entry], cells.cell),
      })),
      tally: tallyOf(attempts, run, tables),
      unsettled: attempts.flatMap(({ payee: { employeeId, unsettled, findings }, pay, holds: held }) => {
        const [from] = [...unsettled, ...(findings.faults.length > 0 && run.period ? [run.periodEnd] : [])].sort();
        return !pay && !held && from ? [[employeeId, from] as const] : [];
      }),
    };
  };
}
