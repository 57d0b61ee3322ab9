import type { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { byText, groupBy } from '../../../domain/values/collections.js';
import { type Decimal, dec, decOrZero, isZero, money, sum, ZERO } from '../../../domain/values/decimal.js';
import type { Amounts } from './their-pay.js';

/** Each difference has the first that fits. They say where to look, and not which side is right. */
const CAUSES = [
  'not on the EDB',
  'not paid here',
  'not in the file',
  'gross differs',
  'taken only here',
  'taken only there',
  'on a different gross',
  'deduction differs',
  'after different deductions',
  'net differs alone',
] as const;
export type Cause = (typeof CAUSES)[number];

export interface PayDifference {
  /** These two are null on a total. */
  readonly employeeId: EmployeeId | null;
  readonly name: string | null;
  /** `gross`, `net` or a GTN. */
  readonly item: string;
  /** Null for someone whom that side did not pay. */
  readonly ours: DecimalText | null;
  readonly theirs: DecimalText | null;
  /** Ours less theirs. */
  readonly difference: DecimalText;
  readonly cause: Cause;
  /** How many the row is of. */
  readonly employees: number;
}

export interface Sides {
  readonly employeeId: EmployeeId;
  /** Null for someone who is not on the EDB. */
  readonly name: string | null;
  readonly ours: Amounts | undefined;
  readonly theirs: Amounts | undefined;
}

export interface Terms {
  readonly items: ReadonlySet<string> | undefined;
  readonly tolerance: Decimal;
  /** An employer's contribution does not move the net. */
  isEmployers(gtn: string): boolean;
}

/** The gross, the GTNs and the net, as a check has them. */
const placeOf = (item: string): string => (item === 'gross' ? '' : item);

const isGtn = (item: string): boolean => item !== 'gross' && item !== 'net';

function causeOf(item: string, { name, ours, theirs }: Sides, differing: readonly string[], terms: Terms): Cause {
  if (!ours) return name === null ? 'not on the EDB' : 'not paid here';
  if (!theirs) return 'not in the file';
  if (item === 'gross') return 'gross differs';
  if (isGtn(item) && isZero(theirs.get(item) ?? ZERO)) return 'taken only here';
  if (isGtn(item) && isZero(ours.get(item) ?? ZERO)) return 'taken only there';
  if (differing.includes('gross')) return 'on a different gross';
  if (isGtn(item)) return 'deduction differs';
  return differing.some((other) => isGtn(other) && !terms.isEmployers(other))
    ? 'after different deductions'
    : 'net differs alone';
}

/** Whether someone's rows add up to their net, and so are the whole check. */
function isWhole(theirs: Amounts, terms: Terms): boolean {
  const taken = sum(theirs, ([item, amount]) => (isGtn(item) && !terms.isEmployers(item) ? amount : ZERO));
  return (
    theirs.has('net') &&
    theirs
      .get('gross')
      ?.minus(taken)
      .eq(theirs.get('net') ?? ZERO) === true
  );
}

/** No tolerance hides someone whom only one side paid. */
export function differencesOf(sides: Sides, terms: Terms): PayDifference[] {
  const { employeeId, name, ours, theirs } = sides;
  const tolerance = ours && theirs ? terms.tolerance : ZERO;
  const gapIn = (item: string): Decimal => (ours?.get(item) ?? ZERO).minus(theirs?.get(item) ?? ZERO);
  // A table may give a few figures of each person. A missing row says zero only in a whole check.
  const isPartial = terms.items !== undefined && theirs !== undefined && !isWhole(theirs, terms);
  const isGiven = (item: string): boolean => (isPartial ? theirs.has(item) : (terms.items?.has(item) ?? true));
  const differing = [...new Set([...(ours?.keys() ?? []), ...(theirs?.keys() ?? [])])]
    .filter((item) => isGiven(item) && gapIn(item).abs().gt(tolerance))
    .sort(byText(placeOf));
  return differing.map((item) => ({
    employeeId,
    name,
    item,
    ours: ours ? money(ours.get(item) ?? ZERO) : null,
    theirs: theirs ? money(theirs.get(item) ?? ZERO) : null,
    difference: money(gapIn(item)),
    cause: causeOf(item, sides, differing, terms),
    employees: 1,
  }));
}

/** A total for each cause and item, since a gross and a net cannot be added together. */
export function totalsByCause(differences: Iterable<PayDifference>): PayDifference[] {
  const groups = groupBy(differences, ({ cause, item }) => `${cause} ${item}`);
  return Array.from(groups.values(), (rows) => ({
    employeeId: null,
    name: null,
    item: rows[0].item,
    ours: rows[0].ours && money(sum(rows, ({ ours }) => decOrZero(ours))),
    theirs: rows[0].theirs && money(sum(rows, ({ theirs }) => decOrZero(theirs))),
    difference: money(sum(rows, ({ difference }) => dec(difference))),
    cause: rows[0].cause,
    employees: rows.length,
  }))
    .sort(byText(({ item }) => placeOf(item)))
    .sort((a, b) => CAUSES.indexOf(a.cause) - CAUSES.indexOf(b.cause));
}
