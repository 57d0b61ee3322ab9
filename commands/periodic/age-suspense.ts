import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances, SuspenseItem } from '../../domain/records/pay/balances.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { daysBetween } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { earlier } from '../../domain/values/collections.js';
import { dec, isPositive } from '../../domain/values/decimal.js';
import { batchNumber } from '../../domain/values/fields/codes.js';
import { count } from '../../domain/values/fields/columns.js';
import { balances } from '../../projections/balances.js';
import { waiting } from '../../projections/waiting.js';
import { type CommandContext, command, type Decision, entryDateOf, type Listing } from '../core/declarations.js';
import { optional, value } from '../core/parameters.js';
import { everyEmployee } from '../core/readers/edb-events.js';
import { totalOf } from '../mass/costing.js';
import { withdrawing } from '../pay/withdraw.js';

const NO_BATCH = '000';

type AgedLine = SuspenseItem & {
  readonly employeeId: EmployeeId;
  readonly days: number;
  readonly outcome: 'written off' | 'DS transaction' | 'kept';
};

export interface Aging extends Listing<AgedLine> {
  readonly writtenOff: string;
  readonly billed: string;
}

export function* decideAging(
  { days: retained, batch = NO_BATCH }: { days: string; batch?: string | undefined },
  context: CommandContext,
): Decision<Aging> {
  const today = entryDateOf(context);
  const lines: AgedLine[] = [];
  for (const [employeeId, { elements }] of everyEmployee(context, 'Aging suspense')) {
    const subject = employeeSubject(employeeId);
    const { suspense, paidThrough } = context.current.state<Balances>(balances, subject);
    const [writtenOff, billed]: [SuspenseItem[], SuspenseItem[]] = [[], []];
    // A debt goes on aging while its DS waits, as it does for good once the employee has left.
    for (const queued of context.current.state<readonly Waiting[]>(waiting, subject)) {
      const events = queued.code === 'DS' ? withdrawing(context.current, employeeId, queued) : [];
      const [item] = events.flatMap((event) => (event.type === 'SuspenseRestored' ? event.data.items : []));
      if (!item || daysBetween(item.since, today) <= Number(retained)) continue;
      yield* events;
      lines.push({ employeeId, ...item, days: daysBetween(item.since, today), outcome: 'written off' });
      writtenOff.push(item);
    }
    // An item below zero is owed to the employee, and is left for the next pay to return.
    for (const item of suspense.filter(({ amount }) => isPositive(dec(amount)))) {
      const days = daysBetween(item.since, today);
      const outcome = days > Number(retained) ? 'written off' : batch === NO_BATCH ? 'kept' : 'DS transaction';
      lines.push({ employeeId, ...item, days, outcome });
      if (outcome !== 'kept') (outcome === 'written off' ? writtenOff : billed).push(item);
    }
    if (writtenOff.length + billed.length > 0) yield { subject, type: 'SuspenseAged', data: { writtenOff, billed } };
    for (const { gtn, amount, since } of billed) {
      const data = {
        code: 'DS',
        periodEnd: earlier(since, paidThrough),
        cycle: elements.paySchedule,
        batch: `DS${batch}`,
        gtn,
        amount,
        since,
      } as const;
      yield { subject, type: 'TransactionEntered', data };
    }
  }
  const total = (wanted: AgedLine['outcome']): string => totalOf(lines.filter(({ outcome }) => outcome === wanted));
  return E.right({ writtenOff: total('written off'), billed: total('DS transaction'), lines, warnings: [] });
}

export const ageSuspense = command({
  name: 'age-suspense',
  summary: 'Write off old deductions in suspense, and turn the rest into DS transactions (PPP561)',
  example: 'age-suspense --days 90 --batch 561',
  role: 'operator',
  subsystem: 'TF',
  campusWide: true,
  parameters: {
    days: value('N', 'the age retained: what is older is written off', count('999')),
    batch: optional(
      value(
        'NNN',
        'the batch of the DS transactions; without it, or with 000, the rest stays in suspense',
        batchNumber,
      ),
    ),
  },
  decide: decideAging,
});
