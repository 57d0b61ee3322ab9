import type { Caller } from '../../domain/records/access/grants.js';
import type { ApprovalRule } from '../../domain/records/access/proposals.js';
import { UNRECORDED } from '../../domain/records/employee/apply.js';
import { employmentsOf } from '../../domain/records/employee/employment.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { Entry, EventType } from '../../domain/records/log/events.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { Findings } from '../../domain/records/tables/findings.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { isRaise } from '../../domain/rules/approvals/raise.js';
import { grossOf } from '../../domain/rules/earnings/earning.js';
import { reportedEarnings } from '../../domain/rules/earnings/reported-time.js';
import { without } from '../../domain/values/calendar/dates.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { atLeastZero, dec, decOrZero, sum, ZERO } from '../../domain/values/decimal.js';
import type { Affected } from './affected.js';
import type { View } from './view.js';

/** A request as it has been decided, before anything of it is recorded. */
export interface Decided {
  readonly entries: readonly Entry[];
  readonly affected: readonly Affected[];
  /** Of a bank file: what it pays, by kind. */
  readonly totals: readonly { readonly total: string; readonly count: number; readonly amount: DecimalText }[];
  readonly view: View;
  readonly caller: Caller | undefined;
}

type Test = (decided: Decided, threshold: Decimal | undefined) => boolean;

const has = (entries: readonly Entry[], type: EventType): boolean => entries.some((entry) => entry.type === type);

const accountOf = (employee: Employee | undefined): string => JSON.stringify({ ...employee?.bankAccount, setAt: 0 });

/** Days of employment that the record did not have: a hire, a rehire, or a separation that is put off or cleared. */
const isHire = ({ before, after }: Affected): boolean =>
  after !== undefined &&
  (!before || employmentsOf(after).some((span) => without(span, employmentsOf(before)).length > 0));

/** The first pay that someone is ever given belongs to the hire. */
const wasEverPaid = ({ employeeId, before }: Affected, view: View): boolean =>
  Boolean(before?.distributions.length) || view.entries(employeeSubject(employeeId), ['DistributionSet']).length > 0;

/** What someone is to get because it was keyed, and not because the record says so. Reductions offset nothing. */
function keyedPay({ entries, after: employee }: Affected, { tables }: View): Decimal {
  const isRetroKeyed = has(entries, 'RetroRateCorrected');
  return sum(entries, ({ type, data }) => {
    if (type === 'EmployeePaid')
      return data.payType === 'rush' || data.payType === 'hand-drawn' ? atLeastZero(dec(data.grosses.total)) : ZERO;
    if (type !== 'TransactionEntered' || !employee || data.firstEntered || data.code === 'LA' || data.code === 'DS')
      return ZERO;
    if (data.retro && !isRetroKeyed) return ZERO;
    if (data.retro || data.code === 'RF') return atLeastZero(decOrZero(data.amount));
    const quiet = { employee, tables, findings: new Findings(tables), at: () => ({}) };
    return atLeastZero(grossOf(reportedEarnings({ transaction: UNRECORDED, ...data }, quiet)));
  });
}

const PAID_OUT = ['net pay', 'vendors'];

const TESTS: Readonly<Record<ApprovalRule, Test>> = {
  'bank-change': ({ affected }) => affected.some(({ before, after }) => accountOf(before) !== accountOf(after)),
  hire: ({ affected }) => affected.some(isHire),
  raise: ({ affected, view }, percent = ZERO) =>
    affected.some((each) => {
      const { before, after } = each;
      return (
        before && after && before !== after && wasEverPaid(each, view) && isRaise(before, after, percent, view.tables)
      );
    }),
  time: ({ entries, affected, view }, dollars) =>
    (!dollars && has(entries, 'TimeFileReceived')) || affected.some((each) => keyedPay(each, view).gt(dollars ?? ZERO)),
  'own-record': ({ affected, caller }) => affected.some(({ employeeId }) => employeeId === caller?.employeeId),
  'bank-file': ({ entries, totals }, dollars) =>
    entries.some(({ type, data }) => type === 'FileIssued' && data.name === 'nacha') &&
    (!dollars || sum(totals, ({ total, amount }) => (PAID_OUT.includes(total) ? dec(amount) : ZERO)).gt(dollars)),
  undo: ({ entries }) => has(entries, 'CommitUndone'),
};

/** The rules are today's, whatever stamp the request has. They look at events, so no command is a way round one. */
export const rulesMetBy = (decided: Decided): ApprovalRule[] =>
  rowsOf(decided.view.tables, 'approvals')
    .filter(({ rule, threshold }) => TESTS[rule](decided, threshold === undefined ? undefined : dec(threshold)))
    .map(({ rule }) => rule);
