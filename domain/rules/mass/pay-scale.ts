import { ANY_SUB_LOCATION } from '../../records/tables/organization-tables.js';
import type { TableRow } from '../../records/tables/tables.js';
import type { DecimalText } from '../../values/codecs.js';
import { dec, fraction, ONE, r2, written } from '../../values/decimal.js';

/** PPIRANGE's return codes. All but 00 and 07 are exceptions, which get the percent increase. */
export const RETURN_CODES = {
  '00': 'matches a step of the pay scale',
  '02': 'the title has no scale for this representation',
  '03': 'the title has no scale for this rate type',
  '04': 'between the steps of the scale',
  '05': 'below the minimum',
  '06': 'above the new maximum',
  '07': 'above the old maximum, so raised to the new one',
  '09': 'the title is not on the pay scale',
} as const;

export type ReturnCode = keyof typeof RETURN_CODES;

type Step = TableRow<'pay-scales'>;

/** A title's steps at the first of these sub-locations that has a scale for the representation. */
export function stepsAt(ofTitle: readonly Step[], subLocations: readonly string[], representation: string): Step[] {
  const scales = subLocations.map((at) => ofTitle.filter(({ subLocation = ANY_SUB_LOCATION }) => subLocation === at));
  return scales.find((steps) => steps.some((step) => step.representation === representation)) ?? scales.flat();
}

function lookUp(
  ofTitle: readonly Step[],
  representation: string,
  rateCode: string,
  rate: DecimalText,
): [ReturnCode, DecimalText?] {
  const covered = ofTitle.filter((step) => step.representation === representation);
  const steps = covered.filter((step) => step.rateCode === rateCode).sort((a, b) => dec(a.oldRate).cmp(b.oldRate));
  const [lowest, highest] = [steps[0], steps.at(-1)];
  if (!lowest || !highest) return [ofTitle.length === 0 ? '09' : covered.length === 0 ? '02' : '03'];
  const old = dec(rate);
  const match = steps.find(({ oldRate }) => old.eq(oldRate));
  if (match) return ['00', match.newRate];
  if (old.lt(lowest.oldRate)) return ['05'];
  if (old.gt(highest.newRate)) return ['06'];
  return old.gt(highest.oldRate) ? ['07', highest.newRate] : ['04'];
}

export function adjustedRate(
  ofTitle: readonly Step[],
  representation: string,
  rateCode: string,
  rate: DecimalText,
  percent: DecimalText,
): { returnCode: ReturnCode; newRate: DecimalText } {
  const [returnCode, fromScale] = lookUp(ofTitle, representation, rateCode, rate);
  return { returnCode, newRate: fromScale ?? written(r2(dec(rate).times(ONE.plus(fraction(dec(percent))))), 2) };
}
