import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import type { Balances, SuspenseItem } from '../../domain/records/pay/balances.js';
import { type Par, paysPeriod } from '../../domain/records/pay/par.js';
import { isPayable } from '../../domain/records/pay/payments.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { isKeyedByHand } from '../../domain/records/time/transaction.js';
import { negativeOf, standing } from '../../domain/rules/corrections/cancellation.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { atLeastZero, dec, least, money, sum, ZERO } from '../../domain/values/decimal.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted, refuse } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { retroExposure } from '../../projections/retro-exposure.js';
import { refuseReissue, takingBack } from '../core/closed-years.js';
import type { CommandContext, Decision, NewEvent } from '../core/declarations.js';
import { command, decided } from '../core/declarations.js';
import { employee, number, positional, toggle } from '../core/parameters.js';
import { transactionAt } from '../core/readers/books.js';
import { findPar, parShown, parsOf } from '../core/readers/pars.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';
import { givingBack } from '../pay/give-back.js';
import { billedTwice, moneyWarnings, ordersFor } from './money-back.js';
import type { Payments } from './payment-result.js';
import { occasionFor } from './payment-result.js';

/** Retro must look again if anything but this PAR's own pay has touched the accounts that it is in. */
function retroUnsettled(
  par: Par,
  used: readonly Waiting[],
  others: readonly Par[],
  wasExposed: boolean,
): Pick<Par, 'retroFrom' | 'retroCauses'> {
  const links = used.flatMap(({ retro }) => retro ?? []);
  const periods = [
    ...(paysPeriod(par) ? [par.periodEnd] : []),
    ...[...par.earnings, ...links.flatMap(({ corrects }) => corrects)].map(({ periodEnd }) => periodEnd),
  ].sort();
  const isShared = others.some(({ earnings }) =>
    earnings.some(({ periodEnd, retro }) => retro || periods.includes(periodEnd)),
  );
  const hasSettled =
    wasExposed && (used.some(isKeyedByHand) || par.payType === 'hand-drawn' || par.payType === 'overpayment');
  if (links.length === 0 && !isShared && !hasSettled) return {};
  return {
    retroFrom: periods[0],
    retroCauses: links.length > 0 ? [...new Set(links.flatMap(({ causes }) => causes))] : undefined,
  };
}

function warningsOf(par: Par, others: readonly Par[], all: readonly Par[], lost: number, reissue: boolean): Fault[] {
  const ofPeriod = others
    .flatMap(({ earnings }) => earnings)
    .filter(({ periodEnd }) => paysPeriod(par) && periodEnd === par.periodEnd);
  const warnings: (Fault | false)[] = [
    lost > 0 && {
      cause: `the ${counted(lost, 'transaction')} paid on it will not be paid again`,
      remedy: 'enter again any that are still owed',
    },
    all.some(({ earnings }) => earnings.some(({ transferOf }) => transferOf?.par === par.controlNumber)) && {
      cause: 'some of its expense has been transferred, and stays where it was moved',
      remedy: 'transfer it back',
    },
    [...par.earnings, ...ofPeriod].some(({ retro }) => retro) && {
      cause: 'retro pay depends on it',
      remedy: 'run retro again',
    },
    reissue &&
      ofPeriod.some((line) => isKeyedByHand(line) || line.code === 'H2' || line.code === 'O2') && {
        cause: "pay keyed by hand for its period still stands, beside a reissue at today's record",
        remedy: 'if that pay made up for a late change, reverse it too',
      },
  ];
  return warnings.flatMap((warning) => warning || []);
}

/** What a pay put in suspense and has since been written off is no longer there to take out. */
function lessWhatWasDropped(par: Par, subject: Subject, view: View): Par {
  if (!par.deductions.some(({ suspense }) => suspense)) return par;
  const dropped = standingEntries(view, subject, ['SuspenseAged']).flatMap(({ data }) => data.writtenOff);
  const held = view.state<Balances>(balances, subject).suspense;
  const totalOf = (items: readonly SuspenseItem[], gtn: string, since: IsoDate): Decimal =>
    sum(items, (item) => (item.gtn === gtn && item.since === since ? dec(item.amount) : ZERO));
  const deductions = par.deductions.map((line) => ({
    ...line,
    suspense: line.suspense?.map(({ since, amount }) => {
      const missing = atLeastZero(dec(amount).minus(atLeastZero(totalOf(held, line.gtn, since))));
      return { since, amount: money(dec(amount).minus(least(missing, totalOf(dropped, line.gtn, since)))) };
    }),
  }));
  return { ...par, deductions };
}

export interface Cancelling {
  readonly reissue: boolean;
  /** The reissue takes today's deductions and W-4. */
  readonly refigure: boolean;
}

const electionsOf = (par: Par, { reissue, refigure }: Cancelling): number | undefined =>
  reissue && !refigure && paysPeriod(par) ? (par.electionsAt ?? par.decidedAt) : undefined;

/** Its own transactions again. Retro works out its own, and a process what it has been given back. */
function requeued({ subject, data: par }: Entry<'EmployeePaid'>, view: View): NewEvent[] {
  const said = standingEntries(view, subject, ['SuspenseRestored', 'FurloughRestored', 'KeyedPayMarked']);
  return par.transactions.flatMap((position): NewEvent[] => {
    const { transaction, ...data } = transactionAt(view.log, position);
    if (data.retro || said.some((entry) => entry.type !== 'KeyedPayMarked' && entry.data.transaction === transaction))
      return [];
    const mark = said.findLast(
      (entry) => entry.type === 'KeyedPayMarked' && entry.data.transactions.includes(transaction),
    );
    const unrelated = mark?.type === 'KeyedPayMarked' ? (mark.data.unrelated ? 'Y' : 'N') : data.unrelated;
    return [{ subject, type: 'TransactionEntered', data: { firstEntered: transaction, ...data, unrelated } }];
  });
}

/** A PAR is cancelled once, but one that was cancelled for good can still be reissued. */
function* reopening(
  original: Entry<'EmployeePaid'>,
  earlier: Entry<'EmployeePaid'>,
  asked: Cancelling,
  view: View,
): Decision<Payments> {
  const { subject, data: par } = original;
  const wasReissued =
    earlier.data.reopens ||
    earlier.data.undoes ||
    view
      .entries(subject, ['PayReopened', 'TransactionEntered'])
      .some((entry) =>
        entry.type === 'PayReopened' ? entry.data.par === par.controlNumber : entry.recordedAt === earlier.recordedAt,
      );
  const cause = `PAR ${par.controlNumber} was cancelled by PAR ${earlier.data.controlNumber}`;
  const again = asked.reissue && !wasReissued ? requeued(original, view) : undefined;
  if (!again || (again.length === 0 && !paysPeriod(par)))
    return E.right({ pars: [], warnings: [{ cause, remedy: 'none' }] });
  if (earlier.data.laterYear && isPayable(par)) return refuseReissue(par);
  const retroFrom = earlier.data.retroFrom && par.periodEnd;
  yield {
    subject,
    type: 'PayReopened',
    data: { par: par.controlNumber, periodEnd: par.periodEnd, electionsAt: electionsOf(par, asked), retroFrom },
  };
  yield* again;
  const remedy = `run the ${par.cycle} compute for ${par.periodEnd}, or a rush check`;
  return E.right({ pars: [], warnings: [{ cause: `${cause}, and is now open to be paid again`, remedy }] });
}

function* cancelling(
  employeeId: EmployeeId,
  paid: Entry<'EmployeePaid'>,
  asked: Cancelling,
  context: CommandContext,
): Decision<Payments> {
  const { current } = context;
  const { subject, data: original } = paid;
  const pars = parsOf(current, employeeId);
  const earlier = pars.find(({ data }) => data.cancels === original.controlNumber);
  if (earlier) return yield* reopening(paid, earlier, asked, current);

  const used = original.transactions.map((position) => transactionAt(current.log, position));
  const others = standing(pars).flatMap(({ data }) => (data.controlNumber === original.controlNumber ? [] : data));
  const negative = negativeOf(lessWhatWasDropped(original, subject, current), occasionFor(employeeId, context));
  const reversed = isPayable(original) ? takingBack(negative, context) : negative;
  if (asked.reissue && reversed !== negative) return refuseReissue(original);
  const cancellation: Par = {
    ...reversed,
    payType: 'cancellation',
    cancels: original.controlNumber,
    reopens: (asked.reissue && paysPeriod(original)) || undefined,
    electionsAt: electionsOf(original, asked),
    ...retroUnsettled(original, used, others, current.has(retroExposure, subject)),
  };
  yield { subject, type: 'EmployeePaid', data: cancellation };
  yield* asked.reissue ? requeued(paid, current) : used.flatMap((item) => givingBack(current, employeeId, item));
  const lost = asked.reissue ? 0 : used.filter(({ retro }) => !retro).length;
  return E.right({
    pars: [parShown(employeeId, cancellation)],
    warnings: [
      ...billedTwice(employeeId, original, others),
      ...warningsOf(
        original,
        others,
        pars.map(({ data }) => data),
        lost,
        asked.reissue,
      ),
    ],
  });
}

export const cancel = command({
  name: 'cancel',
  summary: 'Reverse a payment exactly, with its balances',
  example: 'cancel 900000012 --par 3 --reason "paid in error"',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    employeeId: positional(employee('an employee')),
    par: number("the PAR's control number"),
    reissue: toggle(
      "let the period's compute pay it again, with its transactions; also after it was cancelled without",
    ),
    refigure: toggle("give the reissue today's deductions and W-4, and not those of the original"),
    reverse: toggle('have the next bank file reverse its deposit, which NACHA allows for five banking days'),
    cashed: toggle('its check has been cashed, so the employee owes it'),
  },
  *decide({ employeeId, par, reissue = false, refigure = false, ...moneyBack }, context): Decision<Payments> {
    if (refigure && !reissue) return refuse('usage', '--refigure is for a reissue', 'give --reissue too');
    const found = findPar(context.current, employeeId, par);
    if (E.isLeft(found)) return found;
    const { payType } = found.right.data;
    if (payType === 'cancellation' || payType === 'transfer')
      return refuse(
        'bad-value',
        `PAR ${par} is a ${payType}, not a payment`,
        'pay again with a rush check, or transfer the expense back',
      );
    const orders = ordersFor(employeeId, found.right, moneyBack, context);
    if (E.isLeft(orders)) return orders;
    const { events: own, outcome } = decided(cancelling(employeeId, found.right, { reissue, refigure }, context));
    // Whether a check was cashed must be known to its cancellation, and a reversal follows one.
    const events = moneyBack.cashed ? [...orders.right, ...own] : [...own, ...orders.right];
    yield* events;
    const more = events.length > 0 ? moneyWarnings(employeeId, Number(par), events, context) : [];
    return E.map((result: Payments) => ({ ...result, warnings: [...more, ...result.warnings] }))(outcome);
  },
});
