import { date, EMPLOYEE, figure, text, totalled } from '../../domain/forms/reports/form.js';
import { employmentBy, hasLeftBy } from '../../domain/records/employee/employment.js';
import type { Amounts, Balances } from '../../domain/records/pay/balances.js';
import type { LeavePosting } from '../../domain/records/pay/par.js';
import { LEAVE_BALANCES, type LeaveBalance } from '../../domain/records/tables/pay-tables.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import {
  add,
  type Decimal,
  dec,
  decOrZero,
  isZero,
  r2,
  subtract,
  sum,
  written,
  ZERO,
} from '../../domain/values/decimal.js';
import { balances } from '../../projections/balances.js';
import { ucrs } from '../../projections/ucrs.js';
import { waiting } from '../../projections/waiting.js';
import { inBatches, type Task } from '../core/readers/in-batches.js';
import { type Paid, type Person, paysIn, people } from '../core/readers/pays.js';
import { leaveAfter } from '../core/readers/totals-after.js';
import type { Report } from './report.js';

const LABELS: Readonly<Record<LeaveBalance, string>> = {
  vacation: 'Vacation',
  sick: 'Sick leave',
  comp: 'Comp time',
  pto: 'PTO/FURLOUGH',
};

type Movement = 'beginning' | 'accrued' | 'taken' | 'adjusted' | 'lost' | 'ending';

type LeaveLine = Record<Movement, DecimalText> & { balance: LeaveBalance; leave: string };

function kindOf({ working }: LeavePosting, tables: Tables): 'accrued' | 'taken' | undefined {
  if (working.rule.endsWith('-accrued')) return 'accrued';
  const effect = tables('dos').get(working.dos ?? '')?.balanceEffect;
  return effect && (effect === 'take' ? 'taken' : 'accrued');
}

/** What some PARs, oldest first, did to each balance. Cancellations and whatever came between them count as adjusted. */
export function leaveOver(person: Person, pays: readonly Paid[]): LeaveLine[] {
  const { view } = person;
  const after = (paid: Paid | undefined): Amounts<LeaveBalance> => (paid ? leaveAfter(person, paid) : {});
  const last = after(pays.at(-1));
  const first = pays.length === 1 ? last : after(pays[0]);
  return LEAVE_BALANCES.map((balance) => {
    const postingsOf = (some: readonly Paid[]): LeavePosting[] =>
      some.flatMap(({ data }) => data.leave.filter((posting) => posting.balance === balance));
    const postings = postingsOf(pays);
    const total = (kind: string): Decimal =>
      sum(postings, (posting) => (kindOf(posting, view.tables) === kind ? dec(posting.hours) : ZERO));
    const beginning = decOrZero(first[balance]).minus(sum(postingsOf(pays.slice(0, 1)), ({ hours }) => dec(hours)));
    const [accrued, taken, ending] = [total('accrued'), total('taken').neg(), decOrZero(last[balance])];
    const hours = (amount: Decimal): DecimalText => written(amount, 6);
    return {
      balance,
      leave: LABELS[balance],
      beginning: hours(beginning),
      accrued: hours(accrued),
      taken: hours(taken),
      adjusted: hours(add(subtract(subtract(ending, beginning), accrued), taken)),
      lost: hours(sum(postings, ({ lost }) => decOrZero(lost))),
      ending: hours(ending),
    };
  });
}

/** The balances that a month's pay moved, or left with anything in them. */
export const leaveLines: Task<string, (LeaveLine & { employeeId: EmployeeId; name: string; homeDept: string })[]> = {
  name: 'leave lines',
  of: (batch, month) =>
    [...paysIn(batch, month)].flatMap((person) => {
      const { name, homeDept } = person.employee.elements;
      return leaveOver(person, person.pays)
        .filter((line) =>
          [line.beginning, line.accrued, line.taken, line.lost, line.ending].some((amount) => !isZero(dec(amount))),
        )
        .map((line) => ({ employeeId: person.employeeId, name, homeDept, ...line }));
    }),
};

const hours = (title: string): ReturnType<typeof figure> => totalled(figure(title, 15));

export const leaveReport: Report = {
  title: 'Leave activity and balances',
  takes: ['month'],
  groups: ['leave'],
  noGrandTotal: true,
  fields: {
    leave: { ...text('Leave', 12), holds: 'name' },
    ...EMPLOYEE,
    homeDept: text('Dept', 6),
    beginning: hours('Beginning'),
    accrued: hours('Accrued'),
    taken: hours('Taken'),
    adjusted: hours('Adjusted'),
    ending: hours('Ending'),
    lost: hours('Lost'),
  },
  rows(asking) {
    const { view, month } = asking;
    const rows = [...inBatches(asking, () => view.employeeIds(ucrs, month.name), leaveLines, month.name)].flat();
    return rows.sort((a, b) => LEAVE_BALANCES.indexOf(a.balance) - LEAVE_BALANCES.indexOf(b.balance));
  },
};

export const unpaidVacation: Report = {
  title: 'People who have left with a vacation balance',
  takes: ['month'],
  fields: {
    ...EMPLOYEE,
    homeDept: text('Dept', 6),
    separationDate: date('Separated'),
    vacation: hours('Vacation'),
    comp: hours('Comp time'),
    payout: text('Payout', 7),
  },
  *rows(asking) {
    const today = asking.options.month ? asking.month.end : asking.today();
    for (const { employeeId, employee, subject, view } of people(asking)) {
      if (!hasLeftBy(employee, today)) continue;
      const { vacation = '0.000000', comp = '0.000000' } = view.state<Balances>(balances, subject).totals;
      // A payout keyed to the hundredth of an hour leaves less than that.
      if ([vacation, comp].every((balance) => isZero(r2(dec(balance))))) continue;
      const waits = view
        .state<readonly Waiting[]>(waiting, subject)
        .some(
          ({ dos = '' }) =>
            view.tables('dos').get(dos)?.routine === 'time' && view.tables('dos').get(dos)?.balance === 'vacation',
        );
      const { name, homeDept } = employee.elements;
      yield {
        employeeId,
        name,
        homeDept,
        separationDate: employmentBy(employee, today)?.end,
        vacation,
        comp,
        payout: waits ? 'waiting' : undefined,
      };
    }
  },
};
