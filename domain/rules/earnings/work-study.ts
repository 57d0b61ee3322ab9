import { lookUp } from '../../records/employee/references.js';
import { dec, fraction, isZero, money, ONE, split } from '../../values/decimal.js';
import { withFund } from '../../values/fields/codes.js';
import type { Earning } from './earning.js';
import type { Payee } from './payee.js';

function splitLine(line: Earning, payee: Payee): Earning[] {
  if (line.workStudy === undefined || isZero(line.gross)) return [line];
  const plan = lookUp(payee, 'work-study', line.workStudy, { employeeId: payee.employeeId });
  if (!plan) return [line];
  const departmentShare = ONE.minus(fraction(dec(plan.percent)));
  const gross = split(line.gross, departmentShare, 2);
  const hours = split(line.hours, departmentShare, 2);
  const percent = split(line.percent, departmentShare, 4);
  const working = { ...line.working, beforeSplit: money(line.gross), workStudyPercent: plan.percent };
  const part = (index: 0 | 1, fau: string): Earning => ({
    ...line,
    fau,
    gross: gross[index],
    hours: hours[index],
    percent: percent[index],
    working,
  });
  const funded = part(0, withFund(line.fau, plan.fund));
  return isZero(departmentShare) ? [funded] : [funded, part(1, line.fau)];
}

/** Charges the plan's share of each work-study line to the plan's fund, and the rest to the line's own. */
export const withWorkStudy = (lines: readonly Earning[], payee: Payee): readonly Earning[] =>
  lines.some(({ workStudy }) => workStudy !== undefined) ? lines.flatMap((line) => splitLine(line, payee)) : lines;
