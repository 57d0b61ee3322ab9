import * as E from 'fp-ts/lib/Either.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { isPositive, money } from '../../../domain/values/decimal.js';
import { returnedDeposits } from '../../../projections/returned-deposits.js';
import { type QueryContext, query } from '../../core/declarations.js';
import { toggle } from '../../core/parameters.js';
import { PaymentReader } from '../../core/readers/payments.js';
import { personIn } from '../../core/readers/pays.js';

export interface ReturnedDepositRow {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly par: number;
  /** Of the deposit. */
  readonly date: IsoDate;
  readonly returnCode: string | null;
  readonly amount: DecimalText;
  /** What a replacement is still to pay. */
  readonly toReplace: DecimalText;
}

function* rowsOf({ view, settings }: QueryContext, all: boolean): Iterable<ReturnedDepositRow> {
  const reader = new PaymentReader(view, settings);
  // A cut lists everyone who ever had a cell.
  const listing = all ? view.narrowed({ knownAt: view.cut.knownAt ?? Number.MAX_SAFE_INTEGER }) : view;
  for (const id of listing.employeeIds(returnedDeposits))
    for (const person of personIn(view, id))
      for (const { status, par, date, returnCode = null, amount, toReplace } of reader.around(person, []).payments)
        if (all ? status === 'returned' : isPositive(toReplace))
          yield {
            ...{ employeeId: id, name: person.employee.elements.name, par, date, returnCode },
            ...{ amount: money(amount), toReplace: money(toReplace) },
          };
}

export const showReturnedDeposits = query({
  name: 'show returned-deposits',
  summary: 'Deposits that the bank has sent back, and that have not been paid again',
  example: 'show returned-deposits --all',
  role: 'auditor',
  subsystem: 'PI',
  inEmployeeOrder: true,
  parameters: { all: toggle('also those that have been replaced or cancelled') },
  ask: ({ all = false }, context) => E.right(rowsOf(context, all)),
});
