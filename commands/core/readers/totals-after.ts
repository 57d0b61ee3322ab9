import type { Entry } from '../../../domain/records/log/events.js';
import {
  type Amounts,
  GROSS_NAMES,
  type GrossName,
  type GtnBalance,
  gtnBalance,
} from '../../../domain/records/pay/balances.js';
import type { Par } from '../../../domain/records/pay/par.js';
import type { LeaveBalance } from '../../../domain/records/tables/pay-tables.js';
import type { DecimalText } from '../../../domain/values/codecs.js';
import { dec, decOrZero, isZero, written } from '../../../domain/values/decimal.js';
import { balances, yearToDate } from '../../../projections/balances.js';
import { type Cell, SNAPSHOT_EVERY } from '../../../projections/cells.js';
import { type Projection, partsChangedBy, WHOLE } from '../../../projections/projection.js';
import type { Paid, Person } from './pays.js';

/** Some of a projection's totals, which a PAR only adds to. */
interface Running<Name extends string> {
  readonly projection: Projection<{ readonly totals: Amounts<Name> }>;
  readonly places: number;
  postingsOf(par: Par): (readonly [Name, DecimalText])[];
}

type Whose = Pick<Person, 'view' | 'subject'>;

const isPay = (entry: Entry): entry is Paid => entry.type === 'EmployeePaid';
const timeBetween = (from: string, to: string): number => Date.parse(to) - Date.parse(from);

/** The first stored state that holds a PAR, unless the last one that does not is nearer to it. */
function nearerAhead(
  projection: Projection<unknown>,
  part: string,
  { view, subject }: Whose,
  paid: Paid,
): Cell | undefined {
  const cell = view.cell(projection, subject, part);
  if (!cell || cell.position <= paid.position) return undefined;
  const behind = view.stored.snapshotWithin(cell, { knownAt: paid.position });
  const next = (behind?.folded ?? 0) + (projection.snapshotEvery ?? SNAPSHOT_EVERY);
  const ahead = next < cell.folded ? view.stored.snapshotAfter(cell, next) : cell;
  // Time stands in for the number of PARs between, which only reading them would tell.
  const back = timeBetween(behind?.enteredAt ?? cell.since, paid.enteredAt);
  return ahead && timeBetween(paid.enteredAt, ahead.enteredAt) < back ? ahead : undefined;
}

/** Takes the later PARs out of a later state where that is the shorter way, and where nothing else has come since. */
function totalsAfter<Name extends string>(
  { projection, places, postingsOf }: Running<Name>,
  part: string,
  whose: Whose,
  paid: Paid,
): Amounts<Name> {
  const { view, subject } = whose;
  const ahead = nearerAhead(projection, part, whose, paid);
  const since =
    ahead &&
    view
      .narrowed({ asOf: ahead.enteredAt, knownAt: ahead.position })
      .entriesRecordedAfter(subject, projection.types, paid.position)
      .filter((entry) => partsChangedBy(projection, entry).includes(part));
  if (!ahead || !since?.every(isPay))
    return view.narrowed({ knownAt: paid.position }).state(projection, subject, part).totals;
  const totals: { [K in Name]?: DecimalText } = JSON.parse(ahead.state).totals;
  for (const { data } of since)
    for (const [name, text] of postingsOf(data)) {
      const amount = dec(text);
      if (!isZero(amount)) totals[name] = written(decOrZero(totals[name]).minus(amount), places);
    }
  return totals;
}

const YEARLY: Running<GrossName | GtnBalance> = {
  projection: yearToDate,
  places: 2,
  postingsOf: ({ grosses, deductions }) => [
    ...GROSS_NAMES.map((name) => [name, grosses[name]] as const),
    ...deductions.map(({ gtn, amount }) => [gtnBalance(gtn), amount] as const),
  ],
};

const LEAVE: Running<LeaveBalance> = {
  projection: balances,
  places: 6,
  postingsOf: ({ leave }) => leave.map(({ balance, hours }) => [balance, hours]),
};

/** The year's grosses and deductions as a PAR left them. One that has not begun is absent or zero. */
export const yearAfter = (whose: Whose, paid: Paid): Amounts<GrossName | GtnBalance> =>
  totalsAfter(YEARLY, paid.data.taxYear, whose, paid);

/** The same for the hours of leave. */
export const leaveAfter = (whose: Whose, paid: Paid): Amounts<LeaveBalance> => totalsAfter(LEAVE, WHOLE, whose, paid);
