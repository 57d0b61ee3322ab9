import { CHECKS, Findings } from '../../records/tables/findings.js';
import type { Tables } from '../../records/tables/tables.js';
import { daysBetween, type IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { dec, whole } from '../../values/decimal.js';
import type { RunDates } from '../deductions/pay-run.js';
import { thresholdsOf } from './thresholds.js';

const UNDO = 'if it is a slip, take the whole run back with undo';

/** `latest` is the end of the latest period computed, if this period's is its first run. */
export function checkRunDates(
  { periodEnd, checkDate }: RunDates,
  latest: IsoDate | undefined,
  tables: Tables,
): Findings {
  const findings = new Findings(tables);
  const { daysBehind, daysPaidEarly, daysPaidLate } = thresholdsOf(tables);
  if (latest && whole(daysBetween(periodEnd, latest)).gt(daysBehind))
    findings.raise(
      CHECKS.periodLongPast,
      {},
      `the period ending ${periodEnd} is ${daysBetween(periodEnd, latest)} days before the latest one computed, which ended ${latest}`,
      `check --period-end; ${UNDO}`,
    );
  const lag = whole(daysBetween(periodEnd, checkDate));
  if (lag.gt(daysPaidLate) || lag.neg().gt(daysPaidEarly))
    findings.raise(
      CHECKS.checkDateFarOff,
      {},
      `the check date ${checkDate} is ${lag.abs()} days ${checkDate < periodEnd ? 'before' : 'after'} the period's end, ${periodEnd}`,
      `check --check-date, which decides the tax year; ${UNDO}`,
    );
  return findings;
}

export function checkIncrease(percent: DecimalText, tables: Tables): Findings {
  const [findings, { mostIncrease }] = [new Findings(tables), thresholdsOf(tables)];
  if (dec(percent).gt(mostIncrease))
    findings.raise(CHECKS.largeIncrease, {}, `${percent}% is over ${mostIncrease}%`, `check --percent; ${UNDO}`);
  return findings;
}
