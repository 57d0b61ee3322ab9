import { inMonths, periodKey, periodOfLine } from '../../values/calendar/pay-periods.js';
import { groupBy } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, isZero, subtract, sum } from '../../values/decimal.js';
import type { Par } from './par.js';

/** A PAR's service credit by the period in which it was earned, under `periodKey`. */
export function creditByPeriod({ ucrs, earnings, grossInputs, payType }: Par): [string, Decimal][] {
  const total = dec(ucrs.serviceCredit);
  const isUncovered = grossInputs.retirement === 'N' || (isZero(total) && grossInputs.retirement === undefined);
  const timed = earnings.filter(({ uncovered, derivedPercent }) => !uncovered && !isZero(dec(derivedPercent)));
  if (isUncovered || payType === 'transfer') return [];
  const [first, ...others] = Array.from(
    groupBy(timed, (line) => periodKey(periodOfLine(line))),
    ([period, lines]): [string, Decimal] => [
      period,
      sum(lines, ({ derivedPercent, schedule }) => inMonths(dec(derivedPercent), schedule)),
    ],
  );
  // The recorded total is the truth: a line does not say whether it was overtime.
  return first
    ? [
        [
          first[0],
          subtract(
            total,
            sum(others, ([, credit]) => credit),
          ),
        ],
        ...others,
      ]
    : [];
}
