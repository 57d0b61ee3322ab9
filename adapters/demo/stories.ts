import type { Connection } from '../../commands/core/connection.js';
import { issueFile } from '../../commands/exports/issue-file.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { defaultCheckDate } from '../../domain/values/calendar/pay-periods.js';
import { invariant } from '../../domain/values/refusal.js';
import { type Ledger, runCommand, type WriteOptions } from '../ledger/ledger.js';
import { STAFF, type Step, sampleFile } from './step.js';

const [LATE_RAISE, PAID_BY_CHECK, MISCHARGED, FURLOUGHED] = ['900000072', '900000090', '900000074', '900000190'];
const [REHIRED, MOVED, ON_LEAVE] = ['900000058', '900000036', '900000047'];
const [HELD, REISSUED, RETURNED] = ['900000102', '900000077', '900000028'];
const FURLOUGH = { unit: 'SX', begin: '2026-07-05', end: '2026-11-21' };

/** What to look at, and the command that shows it. */
export const STORIES: readonly { readonly story: string; readonly command: string }[] = [
  { story: 'A raise entered four months late, and its retro pay', command: `explain ${LATE_RAISE} --par 17` },
  { story: 'Pay cancelled, and made again by rush check', command: `show par ${PAID_BY_CHECK}` },
  { story: 'Pay charged to the wrong fund, and moved', command: `show expenses ${MISCHARGED} --month 2026-02` },
  { story: 'A furlough: less pay, and hours earned', command: `diff ${FURLOUGHED} --from 2026-06-01 --to 2026-12-10` },
  { story: 'A resignation, and a rehire six months later', command: `show par ${REHIRED}` },
  { story: 'A move from monthly to biweekly pay', command: `explain ${MOVED} --par 17` },
  { story: 'Six weeks of unpaid leave', command: `show account ${ON_LEAVE}` },
  { story: 'A rate keyed ten times too high, held and released', command: `show holds ${HELD} --all` },
  { story: 'A deposit cancelled, and its reissue set off against it', command: `show payments ${REISSUED}` },
  { story: 'A lost check, voided and replaced', command: `show payments ${PAID_BY_CHECK}` },
];

type Work = (ledger: Ledger, options: WriteOptions, connection: Connection) => Promise<unknown>;

const step = (at: string, reason: string, work: Work, actor: string = STAFF.payroll): Step => ({
  at,
  actor,
  run: (ledger, connection) => work(ledger, { reason, key: `demo ${at}` }, connection),
});

/** What happens to the sample campus beside its files and computes. */
export function correctionSteps(): Step[] {
  const transfer: Work = async (ledger, options) => {
    const [charge] = (await ledger.showExpenses({ employeeId: MISCHARGED, month: '2026-01' })).rows;
    invariant(charge, 'the sample campus is paid in January');
    return ledger.transfer({
      month: charge.month,
      page: charge.page,
      line: charge.line,
      to: '3-410020-LAB1-24000-GRANT1-1',
      percent: '40',
      ...options,
    });
  };
  const cancelLast: Work = async (ledger, options) => {
    const deposit = (await ledger.showPayments({ employeeId: REISSUED })).rows.find(
      ({ date }) => date === '2026-12-01',
    );
    invariant(deposit, 'the sample campus is paid for November');
    return ledger.cancel({ employeeId: REISSUED, par: deposit.par, reissue: true, ...options });
  };
  const keyRate =
    (rate: string): Work =>
    (ledger, options) =>
      ledger.import({ kind: 'distributions', file: [{ employee_id: HELD, distribution: '11', rate }], ...options });
  const accruals = ['07-31', '08-31', '09-30', '10-31', '11-30'].map((day) =>
    step(`2026-${day}T19:00`, 'Month-end furlough accrual', (ledger, options) =>
      ledger.accrueFurlough({ bwBatch: '641', ...options }),
    ),
  );
  return [
    step('2025-01-06T10:00', 'Rate checked against the offer letter', keyRate('214800.00'), STAFF.personnel),
    step('2025-01-07T09:00', 'The rate had a zero too many', keyRate('21480.00'), STAFF.personnel),
    step('2025-01-07T09:10', 'Rate corrected, and confirmed by the department', (ledger, options) =>
      ledger.release({ employeeId: HELD, ...options }),
    ),
    step('2025-11-14T17:00', 'Vacation of those who have resigned', (ledger, options) =>
      ledger.payOutVacation(options),
    ),
    step('2026-01-02T08:00', 'Year end', (ledger, options) => ledger.maintainYear({ year: '2026', ...options })),
    step('2026-02-10T11:00', 'The grant should have paid 40% of December', transfer),
    step('2026-03-04T09:00', 'The department reports that the appointment has ended', (ledger, options) =>
      ledger.cancel({ employeeId: PAID_BY_CHECK, par: 15, reissue: true, ...options }),
    ),
    step('2026-03-04T09:20', 'The report was about someone else', (ledger, options) =>
      ledger.rushCheck({ employeeId: PAID_BY_CHECK, periodEnd: '2026-02-28', ...options }),
    ),
    step('2026-04-15T10:00', 'Promotion approved late', (ledger, options) =>
      ledger.retro({ interest: '5', checkDate: '2026-05-01', ...options }),
    ),
    step('2026-06-24T09:00', 'Furlough agreement', (ledger, options) =>
      ledger.deriveMcb({ on: FURLOUGH.begin, unit: FURLOUGH.unit, ...options }),
    ),
    step('2026-06-24T09:10', 'Furlough agreement', (ledger, options) =>
      ledger.clearPto({ begin: FURLOUGH.begin, unit: FURLOUGH.unit, ...options }),
    ),
    step('2026-06-24T09:20', 'Furlough agreement', (ledger, options) =>
      ledger.reduceSalaries({ ...FURLOUGH, ...options }),
    ),
    ...accruals,
    step('2026-10-05T07:00', 'Changes made by employees online', (ledger, options) =>
      ledger.directDeposit({ file: sampleFile('2026-10-direct-deposit.txt'), ...options }),
    ),
    step('2026-10-09T10:00', 'Check lost in the mail', (ledger, options) =>
      ledger.replace({ employeeId: PAID_BY_CHECK, par: 24, checkNumber: 'R1000', ...options }),
    ),
    step('2026-12-03T11:00', 'The bank says that the account is closed', (ledger, options) =>
      ledger.replace({ employeeId: RETURNED, par: 24, returned: true, checkNumber: 'R1001', ...options }),
    ),
    step('2026-12-07T10:00', 'Cancelled in error', cancelLast),
    step('2026-12-07T10:20', 'Reissue of the pay cancelled in error', (ledger, options) =>
      ledger.rushCheck({ employeeId: REISSUED, periodEnd: '2026-11-30', checkDate: '2026-12-01', ...options }),
    ),
    step('2026-12-08T10:00', 'Contract increase', (ledger, options) =>
      ledger.rangeAdjust({
        unit: 'SX',
        percent: '3',
        effective: '2027-01-01',
        effectiveBiweekly: '2027-01-03',
        ...options,
      }),
    ),
    ...['09-30', '10-31', '11-30'].map((day) =>
      step(`2026-${day}T20:00`, 'Monthly payroll to the bank', (_, options, connection) =>
        runCommand(connection, issueFile, {
          name: 'nacha',
          checkDate: defaultCheckDate('MO', `2026-${day}` as IsoDate),
          ...options,
        }),
      ),
    ),
  ];
}
