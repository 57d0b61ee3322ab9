import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { isCorrection } from '../../domain/records/pay/par.js';
import { isWritten } from '../../domain/records/pay/payments.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { dec, isPositive, isZero, money } from '../../domain/values/decimal.js';
import { dollars } from '../../domain/values/fields/columns.js';
import { refuse } from '../../domain/values/refusal.js';
import { markOnce, REPEATED } from '../core/applied.js';
import type { CommandContext, Decision, Result } from '../core/declarations.js';
import { command, entryDateOf, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, isoDate, number, optional, positional, value } from '../core/parameters.js';
import { findPar } from '../core/readers/pars.js';
import { bookOf } from '../core/readers/payments.js';

export interface Owing extends Result {
  readonly employeeId: EmployeeId;
  /** What the employee owes after the command. */
  readonly balance: DecimalText;
}

const WHO = { employeeId: positional(employee('an employee')) };

function* settling(
  type: 'ReceivableRepaid' | 'ReceivableWrittenOff',
  {
    employeeId,
    amount: given,
    date: day,
  }: { employeeId: EmployeeId; amount?: DecimalText | undefined; date?: IsoDate | undefined },
  context: CommandContext,
): Decision<Owing> {
  if (!context.current.employee(employeeId)) return refuseUnknownEmployee(employeeId);
  const book = bookOf(employeeId, context);
  const [{ balance }, date] = [book.debts, day ?? entryDateOf(context)];
  const amount = given === undefined ? balance : dec(given);
  const mark = given === undefined ? [] : markOnce(type, [employeeId, given, date], context);
  if (!mark) return E.right({ employeeId, balance: money(balance), warnings: [REPEATED] });
  if (!isPositive(amount) || amount.gt(balance))
    return refuse(
      'not-enough-left',
      `employee ${employeeId} owes ${money(balance)}${given ? `, and the amount is ${given}` : ''}`,
      isZero(balance)
        ? 'cancel or bill-overpayment records what is owed'
        : `give an amount from 0.01 to ${money(balance)}`,
    );
  if (date > entryDateOf(context))
    return refuse('bad-value', `${date} has not come yet`, 'record it on or after its day');
  const paidOn = book.debts.all.flatMap(({ par }) => [
    par.checkDate,
    ...par.earnings.map(({ periodEnd }) => periodEnd),
  ]);
  if ([...paidOn, entryDateOf(context)].every((each) => date < each))
    return refuse('bad-value', `${date} is before the pay that is owed back`, 'give the day that it was received');
  yield* mark;
  yield { subject: employeeSubject(employeeId), type, data: { amount: money(amount), date } };
  const warnings = book.payments.flatMap(({ par, reversal }) =>
    reversal && !reversal.file && !reversal.lapsedIn
      ? {
          employeeId,
          cause: `a reversal of PAR ${par} waits, and is sent only if all of that deposit is still owed`,
          remedy: 'none',
        }
      : [],
  );
  return E.right({ employeeId, balance: money(balance.minus(amount)), warnings });
}

export const repay = command({
  name: 'repay',
  summary: 'Record money that an employee has paid back',
  example: 'repay 900000012 --amount 500.00',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    ...WHO,
    amount: value('AMOUNT', 'what was received', dollars),
    date: optional(isoDate('the day that it was received (default: the day of entry)')),
  },
  decide: (input, context) => settling('ReceivableRepaid', input, context),
});

export const writeOff = command({
  name: 'write-off',
  summary: 'Give up what an employee owes. It needs a reason',
  example: 'write-off 900000012 --reason "too small to collect"',
  role: 'operator',
  subsystem: 'OR',
  parameters: { ...WHO, amount: optional(value('AMOUNT', 'how much (default: all of it)', dollars)) },
  *decide(input, context): Decision<Owing> {
    if (!context.reason) return refuse('bad-value', 'a write-off needs a reason', 'say why with --reason');
    const outcome = yield* settling('ReceivableWrittenOff', input, context);
    const taxed = {
      employeeId: input.employeeId,
      cause: 'money that an employee is let keep may be taxable wages, and a write-off changes no wages',
      remedy: "ask the campus's tax office; if it is, pay it with hand-drawn and record that check's net with repay",
    };
    return E.map((result: Owing) => ({ ...result, warnings: [...result.warnings, taxed] }))(outcome);
  },
});

export const repaymentPlan = command({
  name: 'repayment-plan',
  summary: 'Take an agreed amount from the net of each regular pay, until nothing is owed',
  example: 'repayment-plan 900000012 --amount 250.00 --reason "agreed in writing"',
  role: 'operator',
  subsystem: 'OR',
  parameters: { ...WHO, amount: value('AMOUNT', 'the most to take from each pay; 0 ends the plan', dollars) },
  *decide({ employeeId, amount }, context): Decision<Owing> {
    if (!context.current.employee(employeeId)) return refuseUnknownEmployee(employeeId);
    const { debts } = bookOf(employeeId, context);
    if (isZero(debts.balance) && !isZero(dec(amount)))
      return refuse('not-enough-left', `employee ${employeeId} owes nothing`, 'see show receivables');
    if (!debts.plan.eq(amount))
      yield { subject: employeeSubject(employeeId), type: 'RepaymentPlanSet', data: { amount } };
    return E.right({ employeeId, balance: money(debts.balance), warnings: [] });
  },
});

export const markSettled = command({
  name: 'mark-settled',
  summary: 'Say that a correction or a check by hand has been settled with its vendors, so that no bank file sends it',
  example: 'mark-settled 900000012 --par 4',
  role: 'operator',
  subsystem: 'OR',
  parameters: { ...WHO, par: number('the control number of the cancellation, overpayment or check') },
  *decide({ employeeId, par: given }, context): Decision<Result> {
    const found = findPar(context.current, employeeId, given);
    if (E.isLeft(found)) return found;
    const { subject, data } = found.right;
    const [book, par] = [bookOf(employeeId, context), data.controlNumber];
    if (!isCorrection(data) && !isWritten(data))
      return refuse(
        'bad-value',
        `PAR ${par} takes nothing back`,
        'name a cancellation, an overpayment or a check that was written by hand',
      );
    const file = book.remitted.get(par);
    if (file)
      return refuse(
        'already-paid',
        `bank file ${file.id} has taken PAR ${par}`,
        'settle the difference with the vendor',
      );
    if (book.unremitted.has(par)) yield { subject, type: 'VendorsSettled', data: { par, periodEnd: data.periodEnd } };
    return E.right({ warnings: [] });
  },
});
