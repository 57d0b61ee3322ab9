import * as E from 'fp-ts/lib/Either.js';
import type { RateUnit } from '../../values/calendar/rate-units.js';
import type { DecimalText } from '../../values/codecs.js';
import { departmentCode, dosCode, fau, gtnCode, lineNumber, titleCode, unitCode } from '../../values/fields/codes.js';
import {
  about,
  type Column,
  code,
  coded,
  date,
  decimal,
  defaulting,
  dollars,
  type FileColumns,
  flag,
  key,
  knowing,
  oneOf,
  optionalKey,
  payRate,
  required,
  text,
  textual,
  timeFraction,
  year,
} from '../../values/fields/columns.js';
import type { Complaint } from '../../values/refusal.js';
import { complain } from '../../values/refusal.js';
import { GROSS_MEANINGS } from '../pay/balances.js';
import { LEAVE_MEANINGS } from '../tables/pay-tables.js';

export const rateCode: Column<'A' | 'H' | 'B'> = coded({
  A: 'salaried: dollars a pay period, at full time',
  H: 'hourly: dollars an hour',
  B: 'by agreement: dollars a pay period, whatever the time worked',
});

export const APPOINTMENT_COLUMNS = {
  appointment: about("The number of this job within the employee's record, such as 10", key(lineNumber)),
  title: about('The job title, from the titles table', required(titleCode)),
  begin: about('The first day of the appointment', required(date)),
  end: about('Its last day; blank for no end', date),
  rate_code: about('What the rate on its distributions is per', required(rateCode)),
  time_code: about(
    'Whether time has to be reported',
    required(coded({ R: 'paid automatically each period', Z: 'paid only on reported time' })),
  ),
  leave_code: about(
    'How vacation and sick leave accrue, from the leave-codes table; N accrues none',
    defaulting(code(1), 'N'),
  ),
  type: about(
    "The campus's appointment type",
    knowing(code(1), { '4': 'casual restricted: a student job, left out of range adjustments' }),
  ),
  program: about("The personnel program; blank for the title's. A range adjustment takes program 1", code(1)),
  unit: about("The bargaining unit; blank for the title's", unitCode),
  representation: about(
    "Whether the unit's contract covers the job; a range adjustment reads blank as C",
    knowing(code(1), { C: 'covered' }),
  ),
  basis: about(
    'Months of service a year, which picks a faculty furlough factor',
    knowing(code(2, true), { '09': 'academic year', '10': 'academic year', '11': 'fiscal year', '12': 'fiscal year' }),
  ),
  without_salary: about('Y for an appointment that pays nothing', flag),
  department: about('The department of the job; blank for the home department', departmentCode),
} as const satisfies FileColumns;

export const DISTRIBUTION_COLUMNS = {
  distribution: about("The number of this line of pay within the employee's record, such as 11", key(lineNumber)),
  appointment: about('The appointment that it pays for', required(lineNumber)),
  dos: about('The kind of pay, from the dos table; REG is regular pay', required(dosCode)),
  fau: about('The account that is charged: location-account-cost center-fund-project-sub', required(fau)),
  rate: about('Dollars for each rate_per, at full time', required(payRate)),
  rate_per: about(
    "What the rate is per. Blank on a new line means an hour under rate_code H, and otherwise one period of the employee's pay_schedule on the line's first day",
    coded<RateUnit>(
      { hour: 'an hour', biweek: 'two weeks', 'half-month': 'half a month', month: 'a month', year: 'a year' },
      {
        hourly: 'hour',
        biweekly: 'biweek',
        'semi-monthly': 'half-month',
        semimonthly: 'half-month',
        'half month': 'half-month',
        monthly: 'month',
        annual: 'year',
      },
    ),
  ),
  percent: about('The share of full time that this line pays', defaulting(timeFraction, '1.0000')),
  begin: about('The first day that it pays', required(date)),
  end: about('The last day that it pays; blank stops it with its appointment', date),
  work_study: about('The plan that shares the cost, from the work-study table', text(10)),
} as const satisfies FileColumns;

export const DEDUCTION_COLUMNS = {
  gtn: about('The deduction or employer contribution, from the gtn table', key(gtnCode)),
  amount: about(
    'Dollars a month on a flat GTN, whatever the pay schedule; a percentage of pay on a percent GTN',
    decimal('dollars a month, or 5 for 5% on a percent GTN', { places: 2, mostPlaces: 4, percentSign: 'kept' }),
  ),
  balance: about('Dollars left to collect; the deduction stops when they are taken', dollars),
  limit: about(
    "The employee's own limit, in dollars a year. On a 403(b) or 457(b) GTN it replaces the plan's",
    dollars,
  ),
  begin: about('The first day that it applies to. With a new amount, the old one holds until then', date),
  end: about('The last day that it applies to; blank for no end', date),
} as const satisfies FileColumns;

/** A share and a percentage cannot be mistaken for each other, but for 1, which is the whole. */
const sharePaid: Column<DecimalText> = {
  ...timeFraction,
  expects: 'a share of pay: 0.5000, 50% or 50 for half',
  read: (cell, conventions) =>
    E.orElse((): E.Either<Complaint, DecimalText> => {
      const asPercent = timeFraction.read(`${cell}%`, conventions);
      return E.isRight(asPercent) ? asPercent : complain('not a share of pay', `give ${sharePaid.expects}`);
    })(timeFraction.read(cell, conventions)),
};

export const ABSENCE_COLUMNS = {
  begin: about('The first day away', key(date)),
  end: about('The last day away; blank until it is known', date),
  percent_paid: about('The share of automatic pay that goes on meanwhile', defaulting(sharePaid, '0.0000')),
  reason: about('Why, in words', text(60)),
} as const satisfies FileColumns;

export const EFFECTIVE_COLUMN = {
  effective: about('The first day on which the change holds; what was true before it stays so', optionalKey(date)),
} as const satisfies FileColumns;

const BALANCE_MEANINGS = {
  ...LEAVE_MEANINGS,
  ...GROSS_MEANINGS,
  supplemental: 'pay withheld at the supplemental rates',
  plan_year: 'retirement gross toward the compensation limit of a July to June plan year',
};
const NAMED_BALANCES = Object.keys(BALANCE_MEANINGS);

const balanceName: Column = textual(`${NAMED_BALANCES.join(', ')} or a GTN number`, (cell, conventions) => {
  const read = (/^\d/.test(cell) ? gtnCode : oneOf(NAMED_BALANCES)).read(cell, conventions);
  return E.isRight(read) ? read : complain('no such balance', `use ${balanceName.expects}`);
});

export const OPENING_BALANCE_COLUMNS = {
  balance: about(
    'Leave hours, a year-to-date gross, or the number of a GTN for its year-to-date total',
    key(knowing(balanceName, BALANCE_MEANINGS)),
  ),
  year: about('The tax year; for plan_year, the year in which it begins; blank for leave', optionalKey(year)),
  amount: about(
    "What stood before the ledger's first pay: hours for leave, otherwise dollars",
    required(decimal('hours, or dollars and cents', { places: 2, mostPlaces: 6, signed: true })),
  ),
} as const satisfies FileColumns;

/** On a row of appointments, distributions or a control table: Y removes what the key names. */
export const DELETE_COLUMN = {
  delete: about("Y removes what the row's key names; its history stays", flag),
} as const satisfies FileColumns;
