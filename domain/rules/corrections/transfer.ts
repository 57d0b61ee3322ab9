import { benefitsByLine } from '../../records/pay/benefits.js';
import type { EarningsLine, LineReference, Par } from '../../records/pay/par.js';
import type { Working } from '../../records/pay/working.js';
import type { DecimalText } from '../../values/codecs.js';
import {
  add,
  type Decimal,
  dec,
  decOrZero,
  divide,
  isZero,
  money,
  negated,
  placesOf,
  sum,
  written,
} from '../../values/decimal.js';

const MEASURES = ['gross', 'benefits', 'hours', 'percent', 'derivedPercent'] as const;
const PLACES = { gross: 2, benefits: 2, hours: 2, percent: 4, derivedPercent: 4 };

type Measures = Readonly<Record<(typeof MEASURES)[number], Decimal>>;

/** A charge that can be moved, and how much of it has not been. */
export interface Charge {
  readonly line: EarningsLine;
  /** Absent for expense from before the ledger. */
  readonly reference: LineReference | undefined;
  readonly whole: Measures;
  readonly left: Measures;
}

const measures = (figureOf: (name: keyof Measures) => Decimal): Measures =>
  Object.fromEntries(MEASURES.map((name) => [name, figureOf(name)])) as Measures;

/** `drawn` are the E1 lines that have moved some of it; they are negative. */
export function chargeOf(
  line: EarningsLine,
  benefits: Decimal,
  reference: LineReference | undefined,
  drawn: readonly EarningsLine[],
): Charge {
  const whole = measures((name) => (name === 'benefits' ? benefits : dec(line[name])));
  return {
    line,
    reference,
    whole,
    left: measures((name) =>
      add(
        whole[name],
        sum(drawn, (each) => decOrZero(each[name])),
      ),
    ),
  };
}

/** Every charge of an employee that a transfer can draw on. A cancelled PAR and its cancellation have none. */
export function chargesOf(pars: readonly Par[], pending: readonly EarningsLine[]): Charge[] {
  const cancelled = new Set(pars.map(({ cancels }) => cancels));
  const drawn = [...pars.flatMap(({ earnings }) => earnings), ...pending].filter(({ transferOf }) => transferOf);
  return pars
    .filter((par) => par.cancels === undefined && !cancelled.has(par.controlNumber))
    .flatMap((par) => {
      const benefits = benefitsByLine(par);
      return par.earnings.map((line, index) => {
        const reference = { par: par.controlNumber, sequence: line.sequence };
        const own = drawn.filter(
          ({ transferOf }) => transferOf?.par === reference.par && transferOf.sequence === reference.sequence,
        );
        return chargeOf(line, benefits[index] ?? dec('0'), reference, own);
      });
    });
}

/** An amount has no sign: a credit is moved as a credit. */
export const canMove = ({ left }: Charge, amount: Decimal): boolean => !isZero(amount) && amount.lte(left.gross.abs());

/** The E1 line that takes `amount` off the charge, and the E3 line that puts it on `fau`. The last part takes the rest. */
export function legsOf(
  { line, reference, whole, left }: Charge,
  amount: Decimal,
  fau: string,
): [EarningsLine, EarningsLine] {
  const isRest = amount.eq(left.gross.abs());
  const share = (name: keyof Measures): Decimal =>
    isRest
      ? left[name]
      : divide(whole[name].times(amount), whole.gross.abs(), Math.max(PLACES[name], placesOf(whole[name])));
  const moved = Object.fromEntries(MEASURES.map((name) => [name, written(share(name), PLACES[name])])) as Record<
    keyof Measures,
    DecimalText
  >;
  const { transaction: _transaction, retro: _retro, transferOf: _of, ...kept } = line;
  const working: Working = {
    rule: 'transferred',
    lineGross: money(whole.gross),
    leftBefore: money(left.gross),
    moved: moved.gross,
  };
  const taken = Object.fromEntries(MEASURES.map((name) => [name, negated(moved[name])]));
  return [
    { ...kept, ...taken, code: 'E1', transferOf: reference, working },
    { ...kept, ...moved, code: 'E3', fau, working },
  ];
}
