import { byLargestRemainder, contributionsByLine } from '../../records/pay/benefits.js';
import type { Par } from '../../records/pay/par.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import { type Decimal, dec, decOrZero, isZero, sum, ZERO } from '../../values/decimal.js';

export const BENEFIT_KINDS = ['retirement', 'oasdi', 'medicare', 'health', 'other'] as const;
type Kind = (typeof BENEFIT_KINDS)[number];

/** An amount for each of `BENEFIT_KINDS`. */
export type ByKind = readonly Decimal[];

function kindOf(gtn: TableRow<'gtn'> | undefined): Kind {
  if (gtn?.routine === 'oasdi' || gtn?.routine === 'medicare') return gtn.routine;
  if (gtn?.routine === 'retirement' || gtn?.group === 'R') return 'retirement';
  return ['medical', 'dental', 'vision'].includes(gtn?.benefit ?? '') ? 'health' : 'other';
}

function byKind<T extends { readonly gtn: string }>(
  items: readonly T[],
  tables: Tables,
  amountOf: (item: T) => Decimal,
): ByKind {
  const kinds = items.map(({ gtn }) => kindOf(tables('gtn').get(gtn)));
  return BENEFIT_KINDS.map((kind) =>
    sum(
      items.filter((_, at) => kinds[at] === kind),
      amountOf,
    ),
  );
}

/**
 * The employer's contributions on each line, or on the PAR if it has none. A transfer moves them in the proportions of
 * the line that it draws on; those from before the ledger are of no known kind.
 */
export function benefitsByKind(par: Par, tables: Tables, parNumbered: (number: number) => Par | undefined): ByKind[] {
  if (par.earnings.length === 0)
    return [byKind(par.deductions, tables, ({ type, amount }) => (type === 'C' ? dec(amount) : ZERO))];
  const contributions = contributionsByLine(par);
  function ofLine(own: Par, index: number): ByKind {
    const line = own.earnings[index];
    if (line?.benefits === undefined)
      return byKind(
        own === par ? contributions : contributionsByLine(own),
        tables,
        ({ parts }) => parts[index] ?? ZERO,
      );
    const source = (line.code === 'E3' ? own.earnings[index - 1] : line)?.transferOf;
    const from = source && parNumbered(source.par);
    const weights = from ? ofLine(from, source.sequence - 1) : [];
    const moved = decOrZero(line.benefits);
    return isZero(sum(weights, (weight) => weight))
      ? BENEFIT_KINDS.map((kind) => (kind === 'other' ? moved : ZERO))
      : byLargestRemainder(moved, weights);
  }
  return par.earnings.map((_, index) => ofLine(par, index));
}
