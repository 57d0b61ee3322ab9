import type { YearToDate } from '../../records/pay/balances.js';
import { gtnBalance } from '../../records/pay/balances.js';
import type { Par } from '../../records/pay/par.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { DecimalText } from '../../values/codecs.js';
import type { Decimal } from '../../values/decimal.js';
import { addWritten, dec, decOrZero, isZero, money, negated, sum, ZERO } from '../../values/decimal.js';
import { wagesAndTaxUnder } from '../totals/wages-and-tax.js';

export const W2_AMOUNTS = {
  box1: 'Wages, tips, other compensation',
  box2: 'Federal income tax withheld',
  box3: 'Social security wages',
  box4: 'Social security tax withheld',
  box5: 'Medicare wages and tips',
  box6: 'Medicare tax withheld',
  box10: 'Dependent care benefits',
  box12E: '403(b) deferrals',
  box12G: '457(b) deferrals',
  box12BB: 'Roth 403(b) contributions',
  box12DD: 'Cost of health coverage',
  box12EE: 'Roth 457(b) contributions',
  box14: 'Retirement contributions',
  box16: 'State wages, tips, etc.',
  box17: 'State income tax',
} as const;
export type W2Amount = keyof typeof W2_AMOUNTS;
export const W2_AMOUNT_NAMES = Object.keys(W2_AMOUNTS) as W2Amount[];
export type W2Boxes = Readonly<Record<W2Amount, DecimalText>> & { readonly box13: string };

const isRoth = ({ limit, type }: Gtn): boolean => limit !== undefined && type === 'D';

/** `late` are the year's PARs that were made under the rule for a later year, which moves boxes 3 to 6 alone. */
export function w2BoxesUnder(gtns: readonly Gtn[]): (year: YearToDate, late: readonly Par[]) => W2Boxes {
  const plainBoxesOf = wagesAndTaxUnder(gtns.filter((gtn) => !isRoth(gtn)));
  const ficaGtns = gtns.flatMap(({ gtn, routine }) => (routine === 'oasdi' || routine === 'medicare' ? gtn : []));
  const rothGtns = gtns.filter(isRoth);
  return (year, late) => {
    const totals = { ...year.totals };
    for (const { grosses, deductions } of late) {
      totals.retirement = addWritten(totals.retirement, negated(grosses.retirement), 2);
      for (const { gtn, amount } of deductions)
        if (!ficaGtns.includes(gtn)) totals[gtnBalance(gtn)] = addWritten(totals[gtnBalance(gtn)], negated(amount), 2);
    }
    const roth = (plan: Gtn['limit']): Decimal =>
      sum(rothGtns, ({ gtn, limit }) => (limit === plan ? decOrZero(totals[gtnBalance(gtn)]) : ZERO));
    const plain = plainBoxesOf({ ...year, totals });
    const box13 = isZero(roth('403b')) ? plain.box13 : 'Y';
    return Object.assign(plain, { box12BB: money(roth('403b')), box12EE: money(roth('457b')), box13 }) as W2Boxes;
  };
}

export const hasAmounts = (boxes: W2Boxes): boolean => W2_AMOUNT_NAMES.some((box) => !isZero(dec(boxes[box])));

export type NameParts = Readonly<Record<'first' | 'middle' | 'last' | 'suffix', string>>;

const SUFFIX = /^(JR|SR|II|III|IV)\.?$/i;

/** LAST,FIRST MIDDLE; or without a comma, FIRST MIDDLE LAST. */
export function namePartsOf(name: string): NameParts {
  const groups = name.split(',').map((group) => group.split(/\s+/).filter(Boolean));
  const suffix = groups.flat().find((word) => SUFFIX.test(word));
  const [before = [], ...after] = groups.map((words) => words.filter((word) => word !== suffix));
  const isSurnameFirst = after.flat().length > 0;
  const [first = '', ...middle] = isSurnameFirst ? after.flat() : before.slice(0, -1);
  const last = (isSurnameFirst ? before : before.slice(-1)).join(' ');
  return { first, middle: middle.join(' '), last, suffix: suffix?.replace('.', '') ?? '' };
}
