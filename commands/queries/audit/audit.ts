import * as E from 'fp-ts/lib/Either.js';
import { addDays, monthAt } from '../../../domain/values/calendar/dates.js';
import type { Instant } from '../../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { later, memoized } from '../../../domain/values/collections.js';
import { query } from '../../core/declarations.js';
import { choice, optional, positional, time } from '../../core/parameters.js';
import { type Between, readBetween } from './evidence/between.js';
import { type AuditTest, Scope, type Severity } from './evidence/scope.js';
import { THRESHOLDS, thresholdsFrom } from './evidence/thresholds.js';
import { accountChangedNearPay } from './tests/account-changed-near-pay.js';
import { backdated } from './tests/backdated.js';
import { duplicateSsn } from './tests/duplicate-ssn.js';
import { hiddenPar } from './tests/hidden-par.js';
import { oneHand } from './tests/one-hand.js';
import { ownRecord } from './tests/own-record.js';
import { paidAfterSeparation } from './tests/paid-after-separation.js';
import { payChange } from './tests/pay-change.js';
import { rateJump } from './tests/rate-jump.js';
import { sharedAccount } from './tests/shared-account.js';
import { sharedAddress } from './tests/shared-address.js';

/** In the order in which they run. To add one, write its file and name it here. */
const TESTS = {
  'duplicate-ssn': duplicateSsn,
  'shared-account': sharedAccount,
  'shared-address': sharedAddress,
  'account-changed-near-pay': accountChangedNearPay,
  'paid-after-separation': paidAfterSeparation,
  'own-record': ownRecord,
  backdated,
  'rate-jump': rateJump,
  'one-hand': oneHand,
  'hidden-par': hiddenPar,
  'pay-change': payChange,
} satisfies Record<string, AuditTest>;

export type TestName = keyof typeof TESTS;
const TEST_NAMES = Object.keys(TESTS) as TestName[];

export interface Finding {
  readonly test: TestName;
  /** Null for a control table. */
  readonly employeeId: EmployeeId | null;
  readonly name: string | null;
  readonly severity: Severity;
  readonly detail: string;
  /** The entries behind it, in the order recorded. */
  readonly positions: readonly number[];
  /** The stamp of the last entry that makes it so. */
  readonly enteredAt: Instant;
}

function* findings(names: readonly TestName[], scope: Scope): Iterable<Finding> {
  const nameOf = memoized((id: EmployeeId) => scope.view.employee(id)?.elements.name ?? null);
  for (const test of names) {
    const { find, ownTimes }: AuditTest = TESTS[test];
    for (const { employeeId, severity, detail, entries, context = [] } of find(scope)) {
      const stamps = entries.map(({ enteredAt }) => enteredAt);
      if (!ownTimes && !stamps.some((stamp) => scope.covers(stamp))) continue;
      yield {
        test,
        employeeId,
        name: employeeId && nameOf(employeeId),
        severity,
        detail,
        positions: [...new Set([...entries, ...context].map(({ position }) => position))].sort((a, b) => a - b),
        enteredAt: stamps.reduce(later),
      };
    }
  }
}

const isMonth = (given: string | undefined): given is string => /^\d{4}-(0[1-9]|1[0-2])$/.test(given ?? '');

export const audit = query({
  name: 'audit',
  summary: 'Run the tests for fraud and error, and cite the entries behind each finding',
  example: 'audit rate-jump --percent 20',
  role: 'auditor',
  subsystem: 'HD',
  parameters: {
    test: positional(optional(choice('TEST', 'one test; without it, all of them', TEST_NAMES))),
    from: optional(time('only what was entered after this time, or from the start of this month (YYYY-MM)')),
    to: optional(time('only what was entered by this time, or by the end of this month')),
    ...THRESHOLDS,
  },
  ask({ test, from, to, ...thresholds }, context) {
    const [after, through] = [
      isMonth(from) ? addDays(monthAt(from).begin, -1) : from,
      isMonth(to) ? monthAt(to).end : to,
    ];
    return E.map((between: Between) => {
      const months = { first: from?.slice(0, 7), last: to?.slice(0, 7) };
      const scope = new Scope(context, { ...between, months }, thresholdsFrom(thresholds));
      return findings(test ? [test] : TEST_NAMES, scope);
    })(readBetween(after, through, context.settings.timeZone));
  },
});
