import * as E from 'fp-ts/lib/Either.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { blankPar } from '../../domain/rules/corrections/blank-par.js';
import type { FicaDifference } from '../../domain/rules/tax/fica-adjustment.js';
import { adjustmentPar, ficaDifference } from '../../domain/rules/tax/fica-adjustment.js';
import { ficaRatesFor } from '../../domain/rules/tax/thresholds.js';
import { dec, isNegative, isPositive, money } from '../../domain/values/decimal.js';
import { year as yearColumn } from '../../domain/values/fields/columns.js';
import type { Complaint, Fault } from '../../domain/values/refusal.js';
import { counted } from '../../domain/values/refusal.js';
import { waiting } from '../../projections/waiting.js';
import { isPastYear } from '../core/closed-years.js';
import type { Decision } from '../core/declarations.js';
import { command, refuseUnknownEmployee } from '../core/declarations.js';
import { value } from '../core/parameters.js';
import { ONE_OR_ALL } from '../core/readers/everyone.js';
import type { ParShown } from '../core/readers/pars.js';
import { parShown } from '../core/readers/pars.js';
import type { Person } from '../core/readers/pays.js';
import { yearsIn } from '../core/readers/tax-year.js';
import type { Payments } from '../corrections/payment-result.js';
import { occasionFor } from '../corrections/payment-result.js';
export const TAX_YEAR = value('YYYY', 'the tax year', yearColumn);

/** A waiting refund or one-time deduction of FICA would correct the same tax again. */
const waitingFica = ({ view, subject }: Person): Waiting[] =>
  view
    .state<readonly Waiting[]>(waiting, subject)
    .filter(({ gtn }) => ['oasdi', 'medicare'].includes(view.tables('gtn').get(gtn ?? '')?.routine ?? ''));

function warningsOn(par: Par, { recoded }: FicaDifference): Complaint[] {
  const net = dec(par.net);
  const warnings: (Complaint | false)[] = [
    recoded.length > 0 && {
      cause: `the record's FICA code is not the one that ${counted(recoded.length, 'PAR')} had, and is taken as the right one`,
      remedy: 'if the code changed on a day, undo this and import fica with effective',
    },
    isNegative(net) && {
      cause: `the employee owes ${money(net.neg())} of FICA: a receivable`,
      remedy: 'use repayment-plan to take it from later pay, or repay or write-off',
    },
    isPositive(net) && { cause: `the employee is owed ${par.net} of FICA`, remedy: 'none; the next bank file pays it' },
  ];
  return warnings.flatMap((warning) => warning || []);
}

export const adjustFica = command({
  name: 'adjust-fica',
  summary: "Make a year's OASDI and Medicare wages and tax, the employer's too, what its pay and FICA codes call for",
  example: 'adjust-fica --year 2026 --dry-run',
  role: 'operator',
  subsystem: 'OR',
  campusWide: true,
  parameters: { ...ONE_OR_ALL, year: TAX_YEAR },
  *decide({ employeeId: asked, year }, context): Decision<Payments> {
    const { current, progress } = context;
    if (asked && !current.employee(asked)) return refuseUnknownEmployee(asked);
    const fica = ficaRatesFor(current.tables, year);
    if (E.isLeft(fica)) return fica;
    const [pars, warnings]: [ParShown[], Fault[]] = [[], []];
    const isLate = isPastYear(year, context);
    for (const person of yearsIn({ view: current, progress, employeeId: asked }, year)) {
      const { employeeId, employee, subject } = person;
      const difference = ficaDifference(person, current.tables, fica.right, isLate);
      const checkDate = difference?.parts.at(-1)?.checkDate;
      if (!difference || !checkDate) continue;
      const [queued] = waitingFica(person);
      if (queued) {
        warnings.push({
          employeeId,
          cause: `passed over, since transaction ${queued.transaction} for GTN ${queued.gtn} still waits`,
          remedy: 'pay or withdraw it, and run adjust-fica again',
        });
        continue;
      }
      const periodEnd = person.pars.find((par) => par.checkDate === checkDate)?.periodEnd ?? checkDate;
      const blank = blankPar(
        'adjustment',
        recordOn(employee, periodEnd),
        periodEnd,
        checkDate,
        occasionFor(employeeId, context),
      );
      const data = adjustmentPar(blank, difference, current.tables);
      yield { subject, type: 'EmployeePaid', data };
      pars.push(parShown(employeeId, data));
      warnings.push(...warningsOn(data, difference).map((warning) => ({ employeeId, ...warning })));
    }
    return E.right({ pars, warnings });
  },
});
