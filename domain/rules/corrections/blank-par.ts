import type { Employee } from '../../records/employee/record.js';
import type { Par } from '../../records/pay/par.js';
import { PAY_EDITION } from '../../records/pay/par.js';
import { type IsoDate, yearOf } from '../../values/calendar/dates.js';
import { planYearOf } from '../../values/calendar/pay-periods.js';
import type { Occasion } from './cancellation.js';

const NOTHING = '0.00';

/** The frame of a PAR that no compute makes. */
export function blankPar(
  payType: Par['payType'],
  { elements }: Employee,
  periodEnd: IsoDate,
  checkDate: IsoDate,
  occasion: Occasion,
): Par {
  return {
    controlNumber: occasion.balances.lastControlNumber + 1,
    payType,
    cycle: elements.paySchedule,
    periodEnd,
    checkDate,
    taxYear: String(yearOf(checkDate)),
    planYear: String(planYearOf(periodEnd)),
    decidedAt: occasion.decidedAt,
    homeDept: elements.homeDept,
    paySchedule: elements.paySchedule,
    net: NOTHING,
    grosses: { total: NOTHING, fwt: NOTHING, state: NOTHING, oasdi: NOTHING, medicare: NOTHING, retirement: NOTHING },
    grossInputs: {},
    earnings: [],
    deductions: [],
    leave: [],
    premiumBase: [],
    transactions: [],
    edition: PAY_EDITION,
    ucrs: { month: occasion.month, serviceCredit: '0.0000', plans: [] },
  };
}
