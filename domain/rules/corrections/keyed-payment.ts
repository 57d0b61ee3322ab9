import { lookUp } from '../../records/employee/references.js';
import { eachGross, GROSS_MEANINGS, GROSS_NAMES, type GrossName, gtnBalance } from '../../records/pay/balances.js';
import { MOST_EARNINGS_LINES, type Par } from '../../records/pay/par.js';
import { planAmounts, ucrsMappingOf } from '../../records/pay/ucrs-plans.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { DecimalText } from '../../values/codecs.js';
import {
  type Decimal,
  dec,
  isNegative,
  isZero,
  least,
  money,
  subtract,
  sum,
  written,
  ZERO,
} from '../../values/decimal.js';
import { gtnCode } from '../../values/fields/codes.js';
import { about, coded, decimal, type FileColumns, key } from '../../values/fields/columns.js';
import type { ReadRow } from '../../values/fields/rows.js';
import type { Place } from '../../values/refusal.js';
import { serviceCredit } from '../deductions/retirement.js';
import { cashOf, type Earning, grossOf, isCovered, toEarningsLine, wagesOf } from '../earnings/earning.js';
import { premiumBases, toPremiumBase } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';
import { leaveOf } from '../leave/leave.js';
import { KEYED_LINE_COLUMNS, keyedEarning } from './keyed-line.js';

/** A row is an earnings line (it has a DOS), a deduction (a GTN), or one of the grosses. */
export const KEYED_PAYMENT_COLUMNS = {
  amount: about(
    'The dollars of the earnings line, deduction or gross that the row names',
    key(decimal('dollars and cents', { places: 2, signed: true })),
  ),
  gtn: about('Makes the row a deduction or employer contribution, from the gtn table', gtnCode),
  gross: about('Makes the row one of the six grosses; one that has no row is derived', coded(GROSS_MEANINGS)),
  ...KEYED_LINE_COLUMNS,
} as const satisfies FileColumns;

export interface KeyedPayment {
  readonly code: string;
  readonly rows: readonly ReadRow<typeof KEYED_PAYMENT_COLUMNS>[];
  readonly placeOf: (row: number, column: string) => Place;
  readonly net: DecimalText;
  /** The form's check totals, if they are keyed too. */
  readonly sumGrosses: DecimalText | undefined;
  readonly deductionSum: DecimalText | undefined;
}

interface Parts {
  readonly lines: Earning[];
  readonly deductions: { gtn: Gtn; amount: Decimal }[];
  readonly grosses: Partial<Record<GrossName, Decimal>>;
}

function partsOf({ code, rows, placeOf }: KeyedPayment, payee: Payee): Parts {
  const parts: Parts = { lines: [], deductions: [], grosses: {} };
  for (const { row, values } of rows) {
    const context = { ...payee, at: (column: string) => placeOf(row, column) };
    const amount = dec(values.amount);
    const kinds = ['dos', 'gtn', 'gross'].filter((column) => values[column]);
    const repeats = parts.deductions.some(({ gtn }) => gtn.gtn === values.gtn) || (values.gross ?? '') in parts.grosses;
    if (kinds.length !== 1 || repeats)
      payee.findings.reject(
        context.at(kinds.at(-1) ?? 'dos'),
        repeats ? 'an earlier row gives this' : 'it is not clear what the amount is',
        'give each row one DOS, GTN or gross of its own',
      );
    else if (values.gross) parts.grosses[values.gross] = amount;
    else if (values.gtn) {
      const gtn = lookUp(context, 'gtn', values.gtn, context.at('gtn'));
      if (gtn) parts.deductions.push({ gtn, amount });
    } else parts.lines.push(...[keyedEarning(code, values, amount, context) ?? []].flat());
  }
  return parts;
}

/** A gross that is not keyed is worked out from the lines, the deductions and the employee's codes. */
function grossesOf(
  { lines, deductions, grosses }: Parts,
  { employee: { elements } }: Payee,
): Record<GrossName, Decimal> {
  const total = cashOf(lines);
  const less = (reduces: (gtn: Gtn) => boolean): Decimal =>
    subtract(
      wagesOf(lines),
      sum(deductions, ({ gtn, amount }) => (reduces(gtn) ? amount : ZERO)),
    );
  const [taxable, wages] = [less(({ type }) => type === 'R'), less(({ reduces }) => reduces === 'fica+income')];
  return {
    total,
    fwt: taxable,
    state: taxable,
    oasdi: elements.fica === 'E' ? wages : ZERO,
    medicare: elements.fica === 'N' ? ZERO : wages,
    retirement: elements.retirement === 'N' ? ZERO : grossOf(lines.filter(isCovered)),
    ...grosses,
  };
}

function checkSums(parts: Parts, grosses: Record<GrossName, Decimal>, keyed: KeyedPayment, payee: Payee): void {
  const { findings } = payee;
  const agree = (name: string, given: DecimalText | Decimal | undefined, worked: Decimal, from: string): void => {
    if (given !== undefined && !worked.eq(given))
      findings.reject(
        {},
        `${name} is keyed as ${typeof given === 'string' ? given : money(given)}, but ${from} come to ${money(worked)}`,
        'correct whichever is wrong',
      );
  };
  const total = cashOf(parts.lines);
  const taken = (...types: Gtn['type'][]): Decimal =>
    sum(parts.deductions, ({ gtn, amount }) => (types.includes(gtn.type) ? amount : ZERO));
  agree('total gross', parts.grosses.total, total, 'the earnings lines');
  agree('net pay', keyed.net, total.minus(taken('R', 'D')), 'the earnings less the deductions');
  const derived = grossesOf({ ...parts, grosses: {} }, payee);
  // The check has been written, so its taxable grosses stand.
  for (const name of GROSS_NAMES.filter((each) => each !== 'total' && !grosses[each].eq(derived[each])))
    findings.warn(
      { column: 'gross', value: name },
      `${name} gross is keyed as ${money(grosses[name])}, but the lines and deductions give ${money(derived[name])}`,
      'none, if the form says so: it is recorded as keyed',
    );
  agree(
    'the sum of grosses',
    keyed.sumGrosses,
    sum(Object.values(grosses), (gross) => gross),
    'the six grosses',
  );
  agree('the deduction sum', keyed.deductionSum, taken('R', 'D', 'C'), "the deductions with the employer's");
  if (parts.lines.length === 0 || parts.lines.length > MOST_EARNINGS_LINES || isNegative(total))
    findings.reject(
      {},
      `there are ${parts.lines.length} earnings lines, for ${money(total)}`,
      `give 1 to ${MOST_EARNINGS_LINES} lines, as amounts paid`,
    );
}

/** Fills a blank PAR with the amounts keyed in. Nothing is accrued; leave on its lines is posted. */
export function keyedPar(blank: Par, keyed: KeyedPayment, payee: Payee): Par {
  const parts = partsOf(keyed, payee);
  const { lines, deductions } = parts;
  const grosses = grossesOf(parts, payee);
  if (payee.findings.faults.length === 0) checkSums(parts, grosses, keyed, payee);
  return {
    ...blank,
    net: keyed.net,
    grosses: eachGross((name) => money(grosses[name])),
    earnings: lines.map(toEarningsLine),
    deductions: deductions.map(({ gtn: { gtn, type }, amount }) => {
      const left = payee.balances.declining[gtnBalance(gtn)];
      // An overpayment gives back what was taken, however little is left by now.
      const declined = left === undefined ? ZERO : blank.payType === 'overpayment' ? amount : least(amount, dec(left));
      return {
        gtn,
        type,
        amount: money(amount),
        working: { rule: 'keyed' },
        declined: isZero(declined) ? undefined : money(declined),
      };
    }),
    leave: leaveOf(lines, payee),
    premiumBase: [...premiumBases(lines)].map(toPremiumBase),
    ucrs: {
      month: blank.ucrs.month,
      serviceCredit: written(serviceCredit(lines, payee), 4),
      plans: planAmounts(
        deductions.map(({ gtn, amount }) => ({ gtn: gtn.gtn, amount })),
        ucrsMappingOf(payee.tables),
      ),
    },
  };
}
