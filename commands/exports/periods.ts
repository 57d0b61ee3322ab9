import * as E from 'fp-ts/lib/Either.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { year } from '../../domain/values/fields/columns.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { choice, flagOf, type Input, isoDate, optional, value, yearMonth } from '../core/parameters.js';
import type { Export } from './export.js';

export const PERIOD_PARAMETERS = {
  month: optional(yearMonth('the month (default: this one)')),
  checkDate: optional(isoDate('only the pay of this check date')),
  half: optional(choice('HALF', 'only the 1st to the 15th, or the rest of the month', ['1', '2'])),
  year: optional(value('YYYY', 'the tax year (default: that of the month)', year)),
};

type Asked = Partial<Input<typeof PERIOD_PARAMETERS>>;

/** A check date picks its month for what goes by month, so that a script can give every file the same options. */
const TAKES: Readonly<Record<Export['period'], readonly (keyof Asked)[]>> = {
  month: ['month', 'checkDate'],
  'month or check date': ['month', 'checkDate'],
  'check date': ['month', 'checkDate'],
  'half month': ['month', 'checkDate', 'half'],
  year: ['month', 'checkDate', 'year'],
  'optional month': ['month'],
  none: ['month', 'checkDate'],
};

/** The period as an issue records it. */
export function periodOf(name: string, kind: Export['period'], asked: Asked, today: IsoDate): Outcome<string> {
  const stray = (Object.keys(PERIOD_PARAMETERS) as (keyof Asked)[]).find(
    (option) => asked[option] && !TAKES[kind].includes(option),
  );
  if (stray) return refuse('usage', `${name} does not take ${flagOf(stray)}`, 'leave it out');
  const { checkDate, month = (checkDate ?? today).slice(0, 7) } = asked;
  if (checkDate && !checkDate.startsWith(month))
    return refuse('bad-value', `--check-date ${checkDate} is not in --month ${month}`, 'give one of them');
  if (kind === 'check date' && !checkDate && !asked.month)
    return refuse('usage', `${name} needs a check date`, 'give --check-date, or --month for all of its check dates');
  const half = asked.half ?? (checkDate && (checkDate.slice(8) <= '15' ? '1' : '2'));
  const periods = {
    month,
    'month or check date': checkDate ?? month,
    'check date': checkDate ?? month,
    'half month': half ? `${month}/${half}` : month,
    year: asked.year ?? month.slice(0, 4),
    'optional month': asked.month ?? '',
    none: '',
  };
  return E.right(periods[kind]);
}
