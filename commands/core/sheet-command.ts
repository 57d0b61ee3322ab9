import * as E from 'fp-ts/lib/Either.js';
import { localYear } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import { oneOf, text } from '../../domain/values/fields/columns.js';
import { type Reading, Sheet } from '../../domain/values/fields/grid.js';
import { HIDDEN } from '../../domain/values/fields/shown.js';
import { type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import type { Command, CommandContext, Decision, Result } from './declarations.js';
import { choice, flagOf, type Input, list, optional, type ParameterSet, value } from './parameters.js';
import type { View } from './view.js';

const ORDERS = ['month-first', 'day-first'] as const;

/** What every command that reads a table from a file takes. */
export const SHEET_PARAMETERS = {
  sheet: optional(value('NAME', 'the sheet of a workbook to read (default: the one whose header fits)', text())),
  ignore: optional(list(value('COLUMN', 'columns of the file to leave out', text()))),
  dates: optional(
    value(
      'ORDER',
      'how the file writes a date such as 7/1/2026: month-first (or mdy), or day-first (or dmy)',
      oneOf(ORDERS, { mdy: 'month-first', dmy: 'day-first' }),
    ),
  ),
  hiddenRows: optional(choice('WHAT', 'what to do with the hidden rows of a workbook', ['read', 'skip'])),
};

type Options = Input<typeof SHEET_PARAMETERS>;

export const readingOf = (
  { sheet, ignore, dates, hiddenRows }: Partial<Options>,
  year: number,
  view: View,
): Reading => ({
  sheet,
  ignore: ignore?.filter(Boolean),
  dates: dates && (dates === 'day-first' ? 'day first' : 'month first'),
  hiddenRows,
  year,
  nameOf: memoized((id: string) => view.employee(id as EmployeeId)?.elements.name, 1000),
  warnings: [],
  misplaced: new Set(),
});

function withoutSecrets(faults: readonly Fault[], { misplaced }: Reading): readonly Fault[] {
  if (misplaced.size === 0) return faults;
  const hide = (said: unknown): unknown =>
    typeof said === 'string' ? said.replace(/\d+/g, (digits) => (misplaced.has(digits) ? HIDDEN : digits)) : said;
  return faults.map(
    (fault) =>
      Object.fromEntries(Object.entries(fault).map(([field, said]) => [field, hide(said)])) as unknown as Fault,
  );
}

const told = <R extends Result>(outcome: Outcome<R>, reading: Reading): Outcome<R> =>
  E.isRight(outcome)
    ? E.right({ ...outcome.right, warnings: withoutSecrets([...reading.warnings, ...outcome.right.warnings], reading) })
    : E.left({
        ...outcome.left,
        cause:
          reading.chosen !== undefined && outcome.left.code === 'bad-rows'
            ? `${outcome.left.cause} on the sheet ${JSON.stringify(reading.chosen)}`
            : outcome.left.cause,
        faults: withoutSecrets(outcome.left.faults, reading),
      });

/** Decides on a file that is read as the options say. */
export function* readingWith<R extends Result>(
  options: Partial<Options>,
  file: Sheet,
  context: CommandContext,
  decide: (file: Sheet) => Decision<R>,
): Decision<R> {
  const reading = readingOf(options, Number(localYear(context.recordedAt, context.settings.timeZone)), context.current);
  return told(yield* decide({ ...file, reading }), reading);
}

/** Declares a command with a `sheet` parameter. The options reach the reader with the file, and its warnings the result. */
export const sheetCommand = <P extends ParameterSet, R extends Result>(
  declared: Command<P, R>,
): Command<P & typeof SHEET_PARAMETERS, R> => ({
  ...(declared as unknown as Command<P & typeof SHEET_PARAMETERS, R>),
  parameters: { ...declared.parameters, ...SHEET_PARAMETERS },
  *decide(input, context): Decision<R> {
    const options = input as Options;
    const [field, file] = Object.entries(input).find(([, given]) => Sheet.is(given)) ?? [];
    if (field === undefined) {
      const idle = Object.keys(SHEET_PARAMETERS).find((name) => options[name as keyof Options] !== undefined);
      if (idle) return refuse('usage', `${flagOf(idle)} says how to read a file, and none is given`, 'leave it out');
      return yield* declared.decide(input as Input<P>, context);
    }
    return yield* readingWith(options, file as Sheet, context, (read) =>
      declared.decide({ ...input, [field]: read } as Input<P>, context),
    );
  },
});
