import * as E from 'fp-ts/lib/Either.js';
import { rejectUnknownEmployee } from '../../domain/records/employee/references.js';
import type { EarningsLine } from '../../domain/records/pay/par.js';
import { Findings } from '../../domain/records/tables/findings.js';
import { KEYED_LINE_COLUMNS, keyedEarning } from '../../domain/rules/corrections/keyed-line.js';
import { type Charge, canMove, chargeOf, legsOf } from '../../domain/rules/corrections/transfer.js';
import { toEarningsLine } from '../../domain/rules/earnings/earning.js';
import type { TransactionContext } from '../../domain/rules/earnings/funding.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { type Decimal, dec, isNegative, isZero, money, negated, sum } from '../../domain/values/decimal.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { about, coded, dollars, type FileColumns, key } from '../../domain/values/fields/columns.js';
import type { ReadRow } from '../../domain/values/fields/rows.js';
import { refuseRows } from '../../domain/values/refusal.js';
import { markOnce, REPEATED } from '../core/applied.js';
import type { Decision } from '../core/declarations.js';
import { positional, sheet } from '../core/parameters.js';
import { readTable } from '../core/readers/read-table.js';
import { sheetCommand } from '../core/sheet-command.js';
import type { Payments } from './payment-result.js';
import { TransferBook } from './transfer-book.js';

/** A set is an E1 (the original charge), an E2 (its benefits) if the ledger does not have the charge, and its E3s. */
export const LONG_FORM_COLUMNS = {
  code: about(
    "The row's part in its set",
    key(
      coded({
        E1: 'the original charge, which starts a set',
        E2: 'its benefits, read only if the ledger does not have the charge',
        E3: 'an fau and the amount to move there',
      }),
    ),
  ),
  amount: about('Dollars charged, or to move', key(dollars)),
  employee_id: about('Whose pay it was, on an E1', employeeId),
  ...KEYED_LINE_COLUMNS,
} as const satisfies FileColumns;

type Row = ReadRow<typeof LONG_FORM_COLUMNS>;

const amountOf = ({ values }: Row): Decimal => dec(values.amount);

const isSameCharge = (a: EarningsLine, b: EarningsLine): boolean =>
  a.fau === b.fau &&
  a.dos === b.dos &&
  a.title === b.title &&
  a.periodEnd === b.periodEnd &&
  a.rateAdjustment === b.rateAdjustment;

/** The ledger's own line if it has one like the E1, else the E1 as keyed, less what earlier forms moved from it. */
function chargeFor(
  keyed: EarningsLine,
  benefits: Decimal,
  moving: Decimal,
  owner: EmployeeId,
  book: TransferBook,
): Charge {
  const known = book.charges(owner).filter(({ line, whole }) => isSameCharge(line, keyed) && !isNegative(whole.gross));
  const fitting = known.filter((charge) => canMove(charge, moving));
  const found = fitting.find(({ line }) => line.gross === keyed.gross) ?? fitting[0] ?? known[0];
  if (found) return found;
  const same = book.lines(owner).filter((line) => isSameCharge(line, keyed));
  // A charge that the ledger has only on a cancelled PAR has nothing left.
  const cancelled = same.some(({ code }) => code !== 'E1') ? [{ ...keyed, gross: negated(keyed.gross) }] : [];
  return chargeOf(keyed, benefits, undefined, [...same.filter(({ code }) => code === 'E1'), ...cancelled]);
}

function bookSet(
  [original, ...rest]: readonly Row[],
  owner: EmployeeId,
  book: TransferBook,
  context: TransactionContext,
): void {
  const { findings, at } = context;

  const earning = original && keyedEarning('E1', original.values, amountOf(original), context);
  const targets = rest.filter(({ values }) => values.code === 'E3');
  if (!earning) return;
  const wrong = targets.find((row) => !row.values.fau || row.values.fau === earning.fau || isZero(amountOf(row)));
  if (targets.length === 0 || wrong) {
    findings.reject(
      { row: (wrong ?? original).row, column: 'fau' },
      'the set does not say where to move the charge',
      'follow the E1 with E3 rows, each with another FAU and an amount',
    );
    return;
  }
  const keyed = toEarningsLine(earning, 0);
  const benefits = sum(
    rest.filter(({ values }) => values.code === 'E2'),
    amountOf,
  );
  for (const target of targets) {
    const charge = chargeFor(keyed, benefits, amountOf(target), owner, book);
    if (canMove(charge, amountOf(target))) book.add(owner, legsOf(charge, amountOf(target), target.values.fau ?? ''));
    else
      findings.reject(
        { ...at('amount'), row: target.row, value: target.values.amount },
        `only ${money(charge.left.gross)} is left on the charge`,
        'move no more than that',
      );
  }
}

export const transferLongForm = sheetCommand({
  name: 'transfer-long-form',
  summary: 'Move expense described in full on E1, E2 and E3 rows, also from before the ledger',
  example: 'transfer-long-form upay646.csv',
  role: 'operator',
  subsystem: 'TF',
  parameters: { file: positional(sheet('the E1, E2 and E3 rows')) },
  *decide({ file }, context): Decision<Payments> {
    const { tables } = context.atStamp;
    const findings = new Findings(tables);
    const { rows, placeOf } = readTable(file, LONG_FORM_COLUMNS, context, findings.faults);
    // A row that cannot be read is dropped, and would make the rest of its set look wrong.
    if (findings.faults.length > 0) return refuseRows(file.name, findings.faults);
    const sets: [Row, ...Row[]][] = [];
    for (const row of rows) {
      const set = sets.at(-1);
      if (row.values.code === 'E1') sets.push([row]);
      else if (set) set.push(row);
      else findings.reject(placeOf(row.row, 'code'), 'no E1 comes before it', 'start each set with its E1');
    }
    if (findings.faults.length > 0) return refuseRows(file.name, findings.faults);
    const mark = markOnce(
      'transfer',
      rows.map(({ values }) => values),
      context,
    );
    if (!mark) return E.right({ pars: [], warnings: [REPEATED] });
    const book = new TransferBook(context);
    for (const set of sets) {
      const at = (column: string): ReturnType<typeof placeOf> => placeOf(set[0].row, column);
      const owner = set[0].values.employeeId;
      const employee = owner && context.current.employee(owner);
      if (employee) bookSet(set, owner, book, { employee, tables, findings, at });
      else rejectUnknownEmployee(findings, at('employee_id'));
    }
    return findings.faults.length > 0 ? refuseRows(file.name, findings.faults) : yield* book.record(mark);
  },
});
