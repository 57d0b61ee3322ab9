import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../domain/records/log/events.js';
import { type Par, paysPeriod } from '../../domain/records/pay/par.js';
import { negativeOf } from '../../domain/rules/corrections/cancellation.js';
import { counted, type Fault, refuse } from '../../domain/values/refusal.js';
import { command, type Decision } from '../core/declarations.js';
import { employee, number, positional, toggle } from '../core/parameters.js';
import { findPar, parShown, parsOf } from '../core/readers/pars.js';
import { occasionFor, type Payments } from './payment-result.js';

/** Retro must look again if the PAR paid retro transactions, or if any correct its lines. */
function retroUnsettled(
  par: Par,
  entered: readonly Entry<'TransactionEntered'>[],
): Pick<Par, 'retroFrom' | 'retroCauses'> {
  const links = entered.flatMap(({ position, data: { retro } }) => {
    const corrects = retro?.corrects.some(({ lines }) => lines.some((line) => line.par === par.controlNumber));
    return retro && (corrects || par.transactions.includes(position)) ? retro : [];
  });
  const [retroFrom] = links.flatMap(({ corrects }) => corrects.map(({ periodEnd }) => periodEnd)).sort();
  return retroFrom ? { retroFrom, retroCauses: [...new Set(links.flatMap(({ causes }) => causes))] } : {};
}

function warningsOf(par: Par, later: readonly Entry<'EmployeePaid'>[], lost: number, unsettlesRetro: boolean): Fault[] {
  const transferred = later.some(({ data }) =>
    data.earnings.some(({ transferOf }) => transferOf?.par === par.controlNumber),
  );
  return [
    ...(lost > 0
      ? [
          {
            cause: `the ${counted(lost, 'transaction')} paid on it will not be paid again`,
            remedy: 'enter again any that are still owed',
          },
        ]
      : []),
    ...(transferred
      ? [
          {
            cause: 'some of its expense has been transferred, and stays where it was moved',
            remedy: 'transfer it back',
          },
        ]
      : []),
    ...(unsettlesRetro ? [{ cause: 'retro pay depends on it', remedy: 'run retro again' }] : []),
  ];
}

export const cancel = command({
  name: 'cancel',
  summary: 'Reverse a payment exactly, with its balances',
  example: 'cancel 900000012 --par 3 --reason "check returned"',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    employeeId: positional(employee('an employee')),
    par: number("the PAR's control number"),
    reissue: toggle("let the period's compute pay it again, with its transactions"),
  },
  *decide({ employeeId, par, reissue = false }, context): Decision<Payments> {
    const { current } = context;
    const found = findPar(current, employeeId, par);
    if (E.isLeft(found)) return found;
    const { subject, data: original } = found.right;
    if (original.payType === 'cancellation' || original.payType === 'transfer')
      return refuse(
        'bad-value',
        `PAR ${par} is a ${original.payType}, not a payment`,
        'pay again with a rush check, or transfer the expense back',
      );
    const pars = parsOf(current, employeeId);
    const earlier = pars.find(({ data }) => data.cancels === original.controlNumber);
    if (earlier)
      return E.right({
        pars: [],
        warnings: [{ cause: `PAR ${par} was cancelled by PAR ${earlier.data.controlNumber}`, remedy: 'none' }],
      });
    const entered = current.entries(subject, ['TransactionEntered']);
    const used = entered.filter(({ position }) => original.transactions.includes(position)).map(({ data }) => data);
    const cancellation: Par = {
      ...negativeOf(original, occasionFor(employeeId, context)),
      payType: 'cancellation',
      cancels: original.controlNumber,
      reopens: (reissue && paysPeriod(original)) || undefined,
      ...retroUnsettled(original, entered),
    };
    yield { subject, type: 'EmployeePaid', data: cancellation };
    // Retro works out its own again.
    const own = used.filter(({ retro }) => !retro);
    if (reissue) for (const data of own) yield { subject, type: 'TransactionEntered', data };
    return E.right({
      pars: [parShown(employeeId, cancellation)],
      warnings: warningsOf(original, pars, reissue ? 0 : own.length, cancellation.retroFrom !== undefined),
    });
  },
});
