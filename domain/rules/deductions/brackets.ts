import type { DecimalText } from '../../values/codecs.js';
import { groupBy } from '../../values/collections.js';
import { type Decimal, dec, fraction } from '../../values/decimal.js';
import { invariant } from '../../values/refusal.js';

interface BracketRow {
  readonly atLeast: DecimalText;
  readonly baseTax: DecimalText;
  readonly ratePercent: DecimalText;
}

export interface Bracket {
  /** Its key in the table. */
  readonly key: string;
  readonly row: BracketRow;
  readonly atLeast: Decimal;
  readonly baseTax: Decimal;
  readonly rate: Decimal;
}

/** Highest bracket first. */
export type TaxSchedule = readonly Bracket[];

export function schedulesOf<Row extends BracketRow>(
  rows: readonly (readonly [key: string, row: Row])[],
  nameOf: (row: Row) => string,
): Map<string, TaxSchedule> {
  const bracket = ([key, row]: readonly [string, Row]): Bracket => ({
    key,
    row,
    atLeast: dec(row.atLeast),
    baseTax: dec(row.baseTax),
    rate: fraction(dec(row.ratePercent)),
  });
  return new Map(
    [...groupBy(rows, ([, row]) => nameOf(row))].map(([name, group]) => [
      name,
      group.map(bracket).sort((a, b) => b.atLeast.cmp(a.atLeast)),
    ]),
  );
}

/** Uses the printed base tax, which is not always the running sum of the brackets below. */
export function bracketTax(schedule: TaxSchedule, annual: Decimal): { tax: Decimal; bracket: Bracket } {
  const bracket = schedule.find(({ atLeast }) => annual.gte(atLeast));
  invariant(bracket, 'a tax schedule starts at zero');
  return { tax: bracket.baseTax.plus(annual.minus(bracket.atLeast).times(bracket.rate)), bracket };
}
