import * as E from 'fp-ts/lib/Either.js';
import { canMove, legsOf } from '../../domain/rules/corrections/transfer.js';
import { dec, fraction, isZero, money, r2 } from '../../domain/values/decimal.js';
import { fau } from '../../domain/values/fields/codes.js';
import { dollars, percentage } from '../../domain/values/fields/columns.js';
import { type Fault, refuse } from '../../domain/values/refusal.js';
import { markOnce, REPEATED } from '../core/applied.js';
import { command, type Decision } from '../core/declarations.js';
import { number, optional, value, yearMonth } from '../core/parameters.js';
import { expensesIn } from '../core/readers/expenses.js';
import type { Payments } from './payment-result.js';
import { TransferBook } from './transfer-book.js';

export const transfer = command({
  name: 'transfer',
  summary: 'Move the expense of one line (TS), or of a run of lines (TM), to another FAU',
  example: 'transfer --month 2026-01 --page 3 --line 2 --to 3-410010--19900--1 --amount 65',
  role: 'operator',
  subsystem: 'TF',
  parameters: {
    month: yearMonth('the month of the expense distribution'),
    page: number('its page'),
    line: number('the line, or the first of them'),
    throughLine: optional(number('the last line of a mass transfer')),
    to: value('FAU', 'the FAU to charge', fau),
    amount: optional(value('AMOUNT', 'the gross to move from one line (default: all that is left)', dollars)),
    percent: optional(value('PERCENT', "the percent of each line's gross to move", percentage)),
  },
  *decide({ month, page, line, throughLine, to, amount, percent }, context): Decision<Payments> {
    if (amount && (percent || throughLine))
      return refuse('usage', '--amount is for one line', 'give it alone, or use --percent');
    const mark = markOnce('transfer', [month, page, line, throughLine, to, amount, percent], context);
    if (!mark) return E.right({ pars: [], warnings: [REPEATED] });
    const [first, last] = [Number(line), Number(throughLine ?? line)];
    const rows = expensesIn(month, { view: context.current, progress: context.progress }).filter(
      (row) => row.page === Number(page) && row.line >= first && row.line <= last,
    );
    if (rows.length === 0 || rows.length !== last - first + 1)
      return refuse(
        'not-found',
        `page ${page} of ${month} has no line ${first + rows.length}`,
        `show expenses --month ${month} lists the lines`,
      );
    if (rows[0]?.fau === to) return refuse('bad-value', `page ${page} is already charged to ${to}`, 'give another FAU');
    const book = new TransferBook(context);
    const [short, passed]: [Fault[], Fault[]] = [[], []];
    for (const { employeeId, par, sequence, line: at } of rows) {
      const charge = book
        .charges(employeeId)
        .find(({ reference }) => reference?.par === par && reference.sequence === sequence);
      const left = charge?.left.gross.abs() ?? dec('0');
      const asked = amount
        ? dec(amount)
        : percent && charge
          ? r2(fraction(charge.whole.gross.abs().times(percent)))
          : left;
      const state = charge ? `has ${money(left)} left` : 'is cancelled, or has no earnings';
      if (charge && canMove(charge, asked)) book.add(employeeId, legsOf(charge, asked, to));
      // A mass transfer passes over lines with nothing on them, such as leave.
      else if (throughLine && isZero(left))
        passed.push({ employeeId, cause: `line ${at} ${state}, and is passed over`, remedy: 'none' });
      else
        short.push({
          employeeId,
          cause: `line ${at} ${state}, and ${money(asked)} is asked for`,
          remedy: 'move an amount that is left, or move it from where it now is',
        });
    }
    if (short.length > 0)
      return refuse('not-enough-left', 'the transfer asks for what is not on the line', 'correct it', short);
    return yield* book.record(mark, passed);
  },
});
