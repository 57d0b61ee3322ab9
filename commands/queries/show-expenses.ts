import * as E from 'fp-ts/lib/Either.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { byText, groupBy } from '../../domain/values/collections.js';
import { dec, money, sum } from '../../domain/values/decimal.js';
import { fau } from '../../domain/values/fields/codes.js';
import { query } from '../core/declarations.js';
import { optional, value, yearMonth } from '../core/parameters.js';
import { ONE_OR_ALL } from '../core/readers/everyone.js';
import { expensesIn } from '../core/readers/expenses.js';

const MONTH = yearMonth('the month of the check dates, or in which a correction was made');

export const showExpenses = query({
  name: 'show expenses',
  summary: 'The expense distribution: gross and benefits of each line, under its month, page and line (PPP5302)',
  example: 'show expenses 900000012 --month 2026-01',
  role: 'auditor',
  subsystem: 'PI',
  parameters: { ...ONE_OR_ALL, month: MONTH, fau: optional(value('FAU', 'only this FAU', fau)) },
  ask: (input, context) =>
    E.right(
      expensesIn(input.month, context).filter(
        (row) => (input.employeeId ?? row.employeeId) === row.employeeId && (input.fau ?? row.fau) === row.fau,
      ),
    ),
});

export interface FauTotal {
  readonly fau: string | null;
  readonly lines: number;
  readonly gross: DecimalText;
  readonly benefits: DecimalText;
}

export const showFauTotals = query({
  name: 'show fau-totals',
  summary: "A month's gross and benefits by FAU",
  example: 'show fau-totals --month 2026-01',
  role: 'auditor',
  subsystem: 'PI',
  parameters: { month: MONTH },
  ask: ({ month }, context) =>
    E.right(
      Array.from(
        groupBy(expensesIn(month, context), (row) => row.fau),
        ([unit, rows]): FauTotal => ({
          fau: unit,
          lines: rows.length,
          gross: money(sum(rows, ({ gross }) => dec(gross))),
          benefits: money(sum(rows, ({ benefits }) => dec(benefits))),
        }),
      ).sort(byText((total) => total.fau ?? '')),
    ),
});
