import * as E from 'fp-ts/lib/Either.js';
import { recordOn, scheduleEnding } from '../../domain/records/employee/dated.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { isPaid } from '../../domain/records/pay/balances.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { blankPar } from '../../domain/rules/corrections/blank-par.js';
import { negativeOf } from '../../domain/rules/corrections/cancellation.js';
import { KEYED_PAYMENT_COLUMNS, keyedPar } from '../../domain/rules/corrections/keyed-payment.js';
import { yearMonthOf, yearOf } from '../../domain/values/calendar/dates.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import { code, dollars } from '../../domain/values/fields/columns.js';
import { refuse, refuseRows } from '../../domain/values/refusal.js';
import { waiting } from '../../projections/waiting.js';
import { markOnce, REPEATED } from '../core/applied.js';
import { takingBack } from '../core/closed-years.js';
import { type CommandContext, type Decision, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, type Input, isoDate, optional, positional, sheet, value } from '../core/parameters.js';
import { parShown } from '../core/readers/pars.js';
import { loadPayee } from '../core/readers/payee.js';
import { readTable } from '../core/readers/read-table.js';
import { sheetCommand } from '../core/sheet-command.js';
import { occasionFor, type Payments } from './payment-result.js';

const KEYED = {
  employeeId: positional(employee('an employee')),
  file: positional(sheet('the earnings lines, deductions and grosses, one amount to a row')),
  checkDate: isoDate('the date of the check, which picks the tax year'),
  checkNumber: optional(value('NUMBER', 'the number of the check', code(12))),
  net: value('AMOUNT', 'the net pay, as a check on the file', dollars),
  sumGrosses: optional(value('AMOUNT', 'the sum of the six grosses, as a check', dollars)),
  deductionSum: optional(
    value('AMOUNT', "the sum of the deductions and the employer's contributions, as a check", dollars),
  ),
};

const IN_PLACE_OF = optional(
  isoDate("the end of the period whose regular pay this is; that period's compute then passes the employee over"),
);

function* recordKeyed(
  payType: 'hand-drawn' | 'overpayment',
  input: Input<typeof KEYED> & { readonly inPlaceOf?: Par['periodEnd'] },
  context: CommandContext,
): Decision<Payments> {
  const { employeeId, file, checkDate, checkNumber, net, sumGrosses, deductionSum, inPlaceOf } = input;
  const known = context.current.employee(employeeId);
  if (!known) return refuseUnknownEmployee(employeeId);
  const day = inPlaceOf ?? checkDate;
  const dated = recordOn(known, day);
  const record = { ...dated, elements: { ...dated.elements, paySchedule: scheduleEnding(known, day) } };
  const payee = loadPayee(employeeId, record, String(yearOf(checkDate)), {
    view: context.current,
    tables: context.atStamp.tables,
  });
  const { faults, warnings } = payee.findings;
  const { rows, placeOf } = readTable(file, KEYED_PAYMENT_COLUMNS, context, faults);
  if (faults.length > 0) return refuseRows(file.name, faults);
  const mark = markOnce(
    payType,
    [employeeId, checkDate, checkNumber, rows.map(({ values }) => JSON.stringify(values)).sort()],
    context,
  );
  if (!mark) return E.right({ pars: [], warnings: [REPEATED] });
  const { paySchedule } = record.elements;
  if (
    inPlaceOf &&
    (periodContaining(paySchedule, inPlaceOf).end !== inPlaceOf || isPaid(payee.periodPay(inPlaceOf), paySchedule))
  )
    return refuse(
      'bad-value',
      `no unpaid ${paySchedule} period of employee ${employeeId} ends on ${inPlaceOf}`,
      'correct --in-place-of, or leave it out',
    );
  const occasion = occasionFor(employeeId, context);
  const periodEnd =
    inPlaceOf ??
    rows
      .flatMap(({ values }) => values.periodEnd ?? [])
      .sort()
      .at(-1) ??
    checkDate;
  const blank = blankPar(payType, record, periodEnd, checkDate, { ...occasion, month: yearMonthOf(checkDate) });
  const paid = keyedPar(
    blank,
    { code: payType === 'hand-drawn' ? 'H2' : 'O2', rows, placeOf, net, sumGrosses, deductionSum },
    payee,
  );
  if (faults.length > 0) return refuseRows(file.name, faults);
  const par: Par =
    payType === 'overpayment'
      ? takingBack({ ...negativeOf(paid, occasion), checkNumber }, context)
      : { ...paid, checkNumber, inPlaceOfCompute: inPlaceOf && true, retroFrom: inPlaceOf };
  const time = context.current
    .state<readonly Waiting[]>(waiting, employeeSubject(employeeId))
    .filter(({ code, periodEnd }) => code === 'TX' && periodEnd === inPlaceOf);
  if (time.length > 0)
    payee.findings.warn(
      { employeeId },
      `time for this period still waits: transaction ${time.map(({ transaction }) => transaction).join(', ')}`,
      'withdraw it if this check has paid it',
    );
  yield* mark;
  yield { subject: employeeSubject(employeeId), type: 'EmployeePaid', data: par };
  // Other warnings are about making a payment, and an overpayment takes one back.
  const shown = payType === 'overpayment' ? warnings.filter(({ column }) => column === 'gross') : warnings;
  return E.right({ pars: [parShown(employeeId, par)], warnings: shown });
}

export const handDrawn = sheetCommand({
  name: 'hand-drawn',
  summary: 'Record a check that was written by hand, from the amounts keyed in',
  example: 'hand-drawn 900000012 check.csv --check-date 2026-05-18 --check-number A000045 --net 2364.88',
  role: 'operator',
  subsystem: 'OR',
  parameters: { ...KEYED, inPlaceOf: IN_PLACE_OF },
  decide: (input, context) => recordKeyed('hand-drawn', input, context),
});

export const overpayment = sheetCommand({
  name: 'overpayment',
  summary: 'Take back part of a payment. Key the amounts as they were paid; they are recorded as negatives',
  example: 'overpayment 900000012 overpaid.csv --check-date 2026-05-01 --net 715.49',
  role: 'operator',
  subsystem: 'OR',
  parameters: KEYED,
  decide: (input, context) => recordKeyed('overpayment', input, context),
});
