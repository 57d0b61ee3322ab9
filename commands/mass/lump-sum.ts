import * as E from 'fp-ts/lib/Either.js';
import { scheduleEnding } from '../../domain/records/employee/dated.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { isSameTransaction } from '../../domain/records/time/transaction.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import { lumpSumOf } from '../../domain/rules/mass/lump-sum.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { CYCLES } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { money, written } from '../../domain/values/decimal.js';
import { batchNumber, dosCode } from '../../domain/values/fields/codes.js';
import { dollars, percentage } from '../../domain/values/fields/columns.js';
import { type Fault, refuse } from '../../domain/values/refusal.js';
import { waiting } from '../../projections/waiting.js';
import { Applied } from '../core/applied.js';
import type { Decision, Result } from '../core/declarations.js';
import { choice, isoDate, optional, value } from '../core/parameters.js';
import { parsOf } from '../core/readers/pars.js';
import { sheetCommand } from '../core/sheet-command.js';
import { tabulated } from '../core/tabulated.js';
import type { View } from '../core/view.js';
import { costingOf, type FauCost, totalOf } from './costing.js';
import { eligibleEmployees, OVER_A_WINDOW } from './eligibility-file.js';

interface LumpSumLine extends FauCost {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly title: string;
  readonly earnings: DecimalText;
  readonly hours: DecimalText;
}

export interface LumpSum extends Result {
  readonly alreadyPaid: number;
  readonly amount: DecimalText;
  readonly lines: readonly LumpSumLine[];
  readonly costing: readonly FauCost[];
}

/** Whether any of what one commit queued for an employee still waits or has been paid. */
function standsQueued(view: View, employeeId: EmployeeId, recordedAt: Instant): boolean {
  const subject = employeeSubject(employeeId);
  const entered = view.entries(subject, ['TransactionEntered']);
  const alive = new Set([
    ...view.state<readonly Waiting[]>(waiting, subject).map(({ transaction }) => transaction),
    ...standing(parsOf(view, employeeId)).flatMap(({ data }) => data.transactions),
  ]);
  const queued = entered.filter((entry) => entry.recordedAt === recordedAt);
  return entered.some(
    ({ position, data }) =>
      alive.has(position) && queued.some((own) => own.position <= position && isSameTransaction(own.data, data)),
  );
}

export const lumpSum = sheetCommand({
  name: 'lump-sum',
  summary: 'Queue a lump sum from the pay history of those in an eligibility file',
  example: 'lump-sum eligible.csv --from 2025-01-01 --to 2025-12-31 --percent 2 --period-end 2026-02-28',
  role: 'operator',
  subsystem: 'TF',
  campusWide: true,
  parameters: {
    ...OVER_A_WINDOW,
    percent: optional(value('PERCENT', "a percent of the window's earnings", percentage)),
    amount: optional(value('AMOUNT', 'or a flat amount for full time through the window', dollars)),
    periodEnd: isoDate('the period end of the FT transactions'),
    cycle: optional(choice('CYCLE', "the cycle that pays them (default: each employee's own)", CYCLES)),
    dos: optional(value('DOS', 'their DOS (default LSP)', dosCode)),
    batch: optional(value('NNN', 'their batch number (default 599)', batchNumber)),
  },
  *decide(input, context): Decision<LumpSum> {
    const { from, to, percent, amount, periodEnd, cycle, dos = 'LSP', batch = '599' } = input;
    const { tables } = context.atStamp;
    const size = percent && !amount ? { percent } : amount && !percent ? { amount } : undefined;
    if (!size) return refuse('usage', 'a lump sum is a percent or a flat amount', 'give one of --percent and --amount');
    if (tables('dos').get(dos)?.routine !== 'amount')
      return refuse('bad-value', `--dos ${dos} is not a DOS that pays an amount`, 'use LSP');
    const eligible = eligibleEmployees(input, context);
    if (E.isLeft(eligible)) return eligible;
    const applied = new Applied(
      context.current,
      { process: 'lump-sum', from, to },
      { dos, size: percent ? `${percent}%` : `${amount}` },
    );
    const due = eligible.right.filter(
      ([employeeId]) => !applied.commitsWith(employeeId).some((at) => standsQueued(context.current, employeeId, at)),
    );
    const lines: LumpSumLine[] = [];
    const warnings: Fault[] = applied.otherTerms.map((other) => ({
      cause: `a lump sum of ${other.size} was queued for this window before`,
      remedy: 'check that both are meant',
    }));
    for (const [index, [employeeId, record]] of due.entries()) {
      const shares = lumpSumOf(
        parsOf(context.current, employeeId).map(({ data }) => data),
        { from, to, dos, ...size },
        tables,
      );
      if (shares.length > 0) applied.add(employeeId);
      else
        warnings.push({
          employeeId,
          cause: 'no lump sum: there are no earnings in the window',
          remedy: 'check the eligibility file',
        });
      for (const { title, fau, ...share } of shares) {
        lines.push({
          employeeId,
          name: record.elements.name,
          title,
          fau,
          earnings: money(share.earnings),
          hours: written(share.hours, 2),
          amount: money(share.amount),
        });
        const data = {
          code: 'FT',
          periodEnd,
          cycle: cycle ?? scheduleEnding(record, periodEnd),
          batch: `FT${batch}`,
          dos,
          title,
          fau,
          amount: money(share.amount),
        } as const;
        yield { subject: employeeSubject(employeeId), type: 'TransactionEntered', data };
      }
      context.progress('Lump sum', index + 1, due.length);
    }
    yield* applied.events();
    return E.right({
      alreadyPaid: eligible.right.length - due.length,
      amount: totalOf(lines),
      lines,
      costing: costingOf(lines),
      warnings,
    });
  },
  fileOf: (parameter, { lines, costing }) =>
    parameter === 'out'
      ? tabulated(lines, ['employeeId', 'name', 'title', 'fau', 'earnings', 'hours', 'amount'])
      : tabulated(costing, ['fau', 'amount']),
});
