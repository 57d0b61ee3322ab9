import * as E from 'fp-ts/lib/Either.js';
import type { DataOf, Entry } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdIn, processSubject, tableSubject } from '../../domain/records/log/subjects.js';
import type { Par } from '../../domain/records/pay/par.js';
import { repaidInLaterYear } from '../../domain/rules/tax/later-year.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { derived } from '../../domain/values/collections.js';
import { dec, decOrZero, isNegative } from '../../domain/values/decimal.js';
import type { Fault, Outcome } from '../../domain/values/refusal.js';
import { counted, refuse } from '../../domain/values/refusal.js';
import { taxYearOf, yearToDate } from '../../projections/balances.js';
import { storedName } from '../../projections/cells.js';
import { payPeriods } from '../../projections/par-history.js';
import type { CommandContext, Decision, NewEvent, Result } from './declarations.js';
import { entryYearOf, watching } from './declarations.js';
import { standingEntries } from './undone.js';
import type { View } from './view.js';

export const TAX_YEARS = processSubject('close-year');

/** The position at which each closed year was closed. */
export const closedYearsIn = derived(
  (view: View): ReadonlyMap<string, number> =>
    new Map(standingEntries(view, TAX_YEARS, ['YearClosed']).map(({ data, position }) => [data.year, position])),
);

/** Whether the year's income tax and Additional Medicare Tax are past correcting. */
export const isPastYear = (year: string, context: CommandContext): boolean =>
  Number(year) < entryYearOf(context) || closedYearsIn(context.current).has(year);

/** A PAR that takes back pay, as it is recorded: under the rule for a later year, if its own is closed. */
export const takingBack = (par: Par, { current }: CommandContext): Par =>
  closedYearsIn(current).has(par.taxYear) ? repaidInLaterYear(par, current.tables) : par;

/** The columns of the GTN table that decide where an amount is reported. */
const REPORTED_BY = ['type', 'group', 'routine', 'reduces', 'limit', 'benefit'];

/** What one command does to the closed years. */
class ClosedYearWatch {
  readonly obstacles: Fault[] = [];
  private readonly warnings = new Map<string, Fault>();
  private readonly changed = new Map<string, Set<Subject>>();

  constructor(
    private readonly view: View,
    private readonly closed: ReadonlyMap<string, number>,
  ) {}

  see(event: NewEvent): void {
    const { subject } = event;
    if (!('data' in event)) {
      const name = storedName(yearToDate);
      for (const { projection, part } of event.folded.cells) if (projection === name) this.change(part, subject);
      return;
    }
    const { type, data } = event;
    if (type === 'EmployeePaid') this.seePay(data, subject);
    else if (type === 'OpeningBalanceSet') this.change(taxYearOf(data), subject);
    else if (type === 'EmployeeChanged') this.seeRecord(data, subject);
    else if (type === 'TransactionEntered' && data.retro && isNegative(decOrZero(data.amount)))
      this.seeRetro(data.periodEnd, subject);
    else if (type === 'TableRowSet' && subject === tableSubject('fica')) this.change(data.key, subject);
    else if ((type === 'TableRowSet' || type === 'TableRowDeleted') && subject === tableSubject('gtn')) {
      const isRecast = type === 'TableRowDeleted' || REPORTED_BY.some((field) => field in data.fields);
      if (isRecast && this.view.tables('gtn').has(data.key))
        for (const year of this.closed.keys()) this.change(year, subject);
    }
  }

  faults(): Fault[] {
    const changes = Array.from(this.changed, ([year, subjects]): Fault => {
      const ids = [...subjects].flatMap((subject) => employeeIdIn(subject) ?? []);
      return {
        employeeId: ids.length === 1 ? ids[0] : undefined,
        cause: `${year} is closed, and this changes ${ids.length === 0 ? 'a table that its returns read' : `what it reports for ${counted(ids.length, 'employee')}`}`,
        remedy: `run adjust-fica --year ${year}, then file what report w2c and report 941-X show for --year ${year}`,
      };
    });
    return [...changes, ...this.warnings.values()];
  }

  private pays(subject: Subject): Entry<'EmployeePaid'>[] {
    return this.view.entries(subject, ['EmployeePaid']);
  }

  private change(year: string | undefined, subject: Subject): void {
    if (year && this.closed.has(year))
      this.changed.set(year, (this.changed.get(year) ?? new Set<Subject>()).add(subject));
  }

  private warn(subject: Subject, cause: string, remedy: string): void {
    this.warnings.set(`${subject} ${cause}`, { employeeId: employeeIdIn(subject), cause, remedy });
  }

  private seePay(par: Par, subject: Subject): void {
    const [{ taxYear, cancels, laterYear }, closedAt] = [par, this.closed.get(par.taxYear)];
    if (closedAt === undefined || par.payType === 'transfer') return;
    this.change(taxYear, subject);
    if (
      par.undoes &&
      this.pays(subject).some(({ data, position }) => data.controlNumber === cancels && position < closedAt)
    )
      this.obstacles.push({
        employeeId: employeeIdIn(subject),
        cause: `PAR ${cancels} was in ${taxYear} when that was closed`,
        remedy: `cancel it; or if nothing has been filed, undo ${closedAt} first`,
      });
    if (laterYear && !par.ficaParts && isNegative(dec(par.grosses.total)))
      this.warn(
        subject,
        `the income-tax wages of ${taxYear} stand, and the employee also owes the ${laterYear.tax} of tax that cannot be given back`,
        'the employee claims it on their own return; if nothing has been filed, undo the close before taking back pay',
      );
  }

  private seeRecord({ fields, effective }: DataOf<'EmployeeChanged'>, subject: Subject): void {
    for (const year of 'ssn' in fields || 'fica' in fields ? this.closed.keys() : [])
      if (('ssn' in fields || (effective ?? year).slice(0, 4) <= year) && this.view.has(yearToDate, subject, year))
        this.change(year, subject);
  }

  private seeRetro(periodEnd: IsoDate, subject: Subject): void {
    const paid = this.view.entriesWithin(subject, [[payPeriods, periodEnd]], 'EmployeePaid');
    const year = paid.find(({ data }) => data.periodEnd === periodEnd && this.closed.has(data.taxYear))?.data.taxYear;
    if (year)
      this.warn(
        subject,
        `retro takes back pay of ${year}, which is closed, and that may not lower a later year's taxable wages`,
        'use bill-overpayment before the next compute',
      );
  }
}

export const refuseReissue = ({ controlNumber, taxYear }: Par): Outcome<never> =>
  refuse(
    'year-closed',
    `PAR ${controlNumber} stays in the income-tax wages of ${taxYear}, which is closed, so a reissue would be taxed twice`,
    'use replace for a lost payment, and retro for a wrong amount',
  );

/** Whatever changes a closed year says so, or is refused. */
export function* guardingClosedYears<R extends Result>(
  decision: Decision<R>,
  { current }: CommandContext,
): Decision<R> {
  const closed = closedYearsIn(current);
  if (closed.size === 0) return yield* decision;
  const watch = new ClosedYearWatch(current, closed);
  const outcome = yield* watching(decision, (event) => {
    watch.see(event);
  });
  if (E.isLeft(outcome)) return outcome;
  if (watch.obstacles.length > 0)
    return refuse(
      'year-closed',
      'this would take pay out of a closed year as if it had not been made',
      'see below',
      watch.obstacles,
    );
  return E.right({ ...outcome.right, warnings: [...outcome.right.warnings, ...watch.faults()] });
}
