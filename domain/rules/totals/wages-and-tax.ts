import type { YearlyName } from '../../records/pay/balances.js';
import { gtnBalance, type YearToDate } from '../../records/pay/balances.js';
import { type Gtn, LIMIT_GTNS } from '../../records/tables/gtn-edits.js';
import type { DecimalText } from '../../values/codecs.js';
import { decOrZero, isZero, money, sum } from '../../values/decimal.js';

const withheld =
  (routine: Gtn['routine']) =>
  (gtn: Gtn): boolean =>
    gtn.routine === routine && gtn.type !== 'C';

/** Which GTNs add up to each box of form W-2 that is not a gross. */
const BOXES = {
  box2: withheld('federal'),
  box4: withheld('oasdi'),
  box6: withheld('medicare'),
  box10: ({ benefit }) => benefit === 'dependent-care',
  box12E: ({ limit, type }) => limit === '403b' && type === 'R',
  box12G: ({ limit, type }) => limit === '457b' && type === 'R',
  box12DD: ({ benefit }) => benefit === 'medical',
  box14: ({ type, group, limit }) => type === 'R' && group === 'R' && !limit,
  box17: withheld('state'),
} satisfies Record<string, (gtn: Gtn) => boolean>;

type Box = keyof typeof BOXES;
export type WagesAndTax = Readonly<Record<Box | 'box1' | 'box3' | 'box5' | 'box13' | 'box16', string>>;

/** An opening balance of a deferral plan may stand on the GTN that carries its limit. */
const LIMIT_OF: Partial<Record<Box, string>> = { box12E: LIMIT_GTNS['403b'], box12G: LIMIT_GTNS['457b'] };

export function wagesAndTaxUnder(gtns: readonly Gtn[]): (year: YearToDate) => WagesAndTax {
  const sources = (Object.keys(BOXES) as Box[]).map((box) => ({
    box,
    balances: [...gtns.filter(BOXES[box]).map(({ gtn }) => gtn), ...[LIMIT_OF[box] ?? []].flat()].map(gtnBalance),
  }));
  const roth403b = gtns.flatMap(({ gtn, limit, roth }) => (limit === '403b' && roth === 'Y' ? gtnBalance(gtn) : []));
  return ({ totals }) => {
    const total = (...names: readonly YearlyName[]): DecimalText =>
      money(sum(names, (name) => decOrZero(totals[name])));
    const boxes = {} as Record<Box, DecimalText>;
    for (const { box, balances } of sources) boxes[box] = total(...balances);
    const inPlan = [totals.retirement, boxes.box12E, boxes.box14, total(...roth403b)].some(
      (amount) => !isZero(decOrZero(amount)),
    );
    return Object.assign(boxes, {
      box1: total('fwt'),
      box3: total('oasdi'),
      box5: total('medicare'),
      box13: inPlan ? 'Y' : 'N',
      box16: total('state'),
    });
  };
}
