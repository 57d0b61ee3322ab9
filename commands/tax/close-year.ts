import * as E from 'fp-ts/lib/Either.js';
import { ficaRatesFor } from '../../domain/rules/tax/thresholds.js';
import { refuse } from '../../domain/values/refusal.js';
import { closedYearsIn, TAX_YEARS } from '../core/closed-years.js';
import type { Decision, Result } from '../core/declarations.js';
import { command, entryYearOf } from '../core/declarations.js';
import { positional } from '../core/parameters.js';
import { w2sIn } from '../core/readers/tax-year.js';
import { TAX_YEAR } from './adjust-fica.js';
import { reviewYear } from './year-review.js';

export interface ClosedYear extends Result {
  readonly year: string;
  /** How many W-2s it has. */
  readonly statements: number;
}

export const closeYear = command({
  name: 'close-year',
  summary: 'List what is wrong or unfinished in a tax year, and close it; later changes are corrections of its returns',
  example: 'close-year 2025 --dry-run',
  role: 'operator',
  subsystem: 'OR',
  campusWide: true,
  parameters: { year: positional(TAX_YEAR) },
  *decide({ year }, context): Decision<ClosedYear> {
    const { current, progress } = context;
    if (Number(year) > entryYearOf(context))
      return refuse('bad-value', `${year} has not begun`, 'give the year to close');
    const fica = ficaRatesFor(current.tables, year);
    if (E.isLeft(fica)) return fica;
    const [warnings, closedAt] = [reviewYear(year, fica.right, context), closedYearsIn(current).get(year)];
    let statements = 0;
    for (const _ of w2sIn({ view: current, progress }, year)) statements++;
    if (closedAt === undefined) yield { subject: TAX_YEARS, type: 'YearClosed', data: { year } };
    else
      warnings.unshift({
        cause: `${year} was closed at position ${closedAt}`,
        remedy: `none; undo ${closedAt} opens it again`,
      });
    return E.right({ year, statements, warnings });
  },
});
