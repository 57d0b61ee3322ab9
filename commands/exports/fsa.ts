import * as E from 'fp-ts/lib/Either.js';
import { FSA_RECORD } from '../../domain/forms/layouts/fsa.js';
import { line, type Values } from '../../domain/forms/layouts/layout.js';
import { elementOf, namesOf } from '../../domain/records/employee/numbered-elements.js';
import { deductionOf, type Employee, type FsaElection, unitOf } from '../../domain/records/employee/record.js';
import { gtnBalance, type YearToDate } from '../../domain/records/pay/balances.js';
import { isCorrection } from '../../domain/records/pay/par.js';
import { FSA_PLANS, type FsaPlan } from '../../domain/records/tables/benefit-plans.js';
import { rowsOf, type Tables } from '../../domain/records/tables/tables.js';
import { systemwideOffice } from '../../domain/records/tables/title-lookup.js';
import type { Days } from '../../domain/values/calendar/dates.js';
import { addDays, dateOf, type IsoDate, monthAt, overlaps } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, readInstant } from '../../domain/values/calendar/instants.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { earlier } from '../../domain/values/collections.js';
import { dec, decOrZero, isPositive, money, sum, whole } from '../../domain/values/decimal.js';
import { yearToDate } from '../../projections/balances.js';
import { ucrs } from '../../projections/ucrs.js';
import { type Paid, type Person, people } from '../core/readers/pays.js';
import { isUndoneUnsent } from '../core/undone.js';
import type { View } from '../core/view.js';
import { type Export, type Making, sentWithoutSsn, type Terms } from './export.js';
import { issuesOf } from './issues.js';

const PLAN_CODES: Readonly<Record<FsaPlan, string>> = { 'health-fsa': 'FSA', 'dependent-care': 'DCA' };

type Action = Values<'planYear' | 'date' | 'amount' | 'par'> & { readonly actionCode: '60' | '61' | '67' | '69' };

function divisionOf(employee: Employee, campus: string, tables: Tables): string {
  const department = tables('departments').get(employee.elements.homeDept);
  return systemwideOffice(department) ?? `${campus}${department?.locationIndicator === 'M' ? 'M' : 'C'}`;
}

/** Where the two elements are blank, those of the first appointment serve. */
function classOf(employee: Employee, tables: Tables): string {
  const [first] = employee.appointments;
  const unit = elementOf(employee, 'benefitsUnit', tables) ?? (first && unitOf(tables, employee, first));
  return unit ? `${unit}${elementOf(employee, 'benefitsRepresentation', tables) ?? first?.representation ?? ''}` : '';
}

type TermsOf = (record: Employee) => string | undefined;

function spanOf(period: string): Days {
  const [month, half] = [monthAt(period), period.split('/')[1]];
  return half ? periodContaining('SM', half === '1' ? month.begin : month.end) : month;
}

const lastDayOf = ({ year, end }: FsaElection, { elements: { separationDate } }: Employee): IsoDate | undefined =>
  separationDate && separationDate.slice(0, 4) <= year ? earlier(separationDate, end) : end;

/** Decides one file's records for one person and plan. */
class FsaPeriod {
  private readonly span: Days;
  private readonly issues: readonly Terms[];

  constructor(private readonly making: Making) {
    this.span = spanOf(making.period);
    this.issues = issuesOf(making.view, 'fsa').map(({ data }) => data);
  }

  actionsOf(person: Person, plan: FsaPlan, gtns: readonly string[]): Action[] {
    const { employee, subject, view } = person;
    const planYear = this.span.begin.slice(0, 4);
    const { totals } = view.state<YearToDate>(yearToDate, subject, planYear);
    const monthly = sum(gtns, (gtn) => decOrZero(deductionOf(employee, gtn)?.amount));
    const elections = employee.fsaElections?.filter((election) => election.plan === plan) ?? [];
    // A cancellation of last year's pay leaves this year's totals alone.
    const takesPart = elections.length > 0 || gtns.some((gtn) => deductionOf(employee, gtn) || totals[gtnBalance(gtn)]);
    const deleted = this.ofDeleted(person, plan);
    if (!takesPart) return deleted;
    const pays = view
      .entriesWithin(subject, [[ucrs, this.making.month.name]], 'EmployeePaid')
      .filter((paid) => this.holds(this.dayOf(paid)) && !isUndoneUnsent(this.making.view, 'fsa', paid));
    const deductions = pays.flatMap((paid) => {
      const amount = sum(paid.data.deductions, (line) => decOrZero(gtns.includes(line.gtn) ? line.amount : undefined));
      return amount.eq('0') ? [] : { paid, amount };
    });
    const actions = [...elections.flatMap((election) => this.ofElection(election, person)), ...deleted];
    if (!elections.some(({ year }) => year === planYear)) {
      const [first] = deductions;
      const before =
        first && view.narrowed({ knownAt: first.paid.position - 1 }).state<YearToDate>(yearToDate, subject, planYear);
      const monthsLeft = whole(13 - Number(this.span.begin.slice(5, 7)));
      if (first && before && isPositive(first.amount) && !gtns.some((gtn) => before.totals[gtnBalance(gtn)]))
        actions.push({
          actionCode: '60',
          planYear,
          date: first.paid.data.checkDate,
          amount: money(monthly.times(monthsLeft)),
        });
      const { separationDate: date } = employee.elements;
      if (date?.startsWith(planYear) && this.isDue(date, person, (record) => record.elements.separationDate))
        actions.push({ actionCode: '67', planYear, date });
    }
    for (const { paid, amount } of deductions)
      actions.push({
        actionCode: '61',
        planYear: paid.data.taxYear,
        date: this.dayOf(paid),
        amount: money(amount),
        par: paid.data.controlNumber,
      });
    return actions.sort((a, b) => Number(a.actionCode) - Number(b.actionCode));
  }

  private ofElection(
    { plan, year: planYear, effective: date, election, copay }: FsaElection,
    person: Person,
  ): Action[] {
    const find = (record: Employee): FsaElection | undefined =>
      record.fsaElections?.find((each) => each.plan === plan && each.year === planYear);
    const lastDayIn = (record: Employee): IsoDate | undefined => {
      const own = find(record);
      return own && lastDayOf(own, record);
    };
    const last = lastDayIn(person.employee);
    const actions: Action[] = [];
    if (this.isDue(date, person, (record) => `${find(record)?.election} ${find(record)?.effective}`))
      actions.push({ actionCode: '60', planYear, date, amount: election });
    if (last && this.isDue(last, person, lastDayIn)) actions.push({ actionCode: '67', planYear, date: last });
    if (copay && isPositive(dec(copay)) && this.isDue(date, person, (record) => find(record)?.copay))
      actions.push({ actionCode: '69', planYear, date, amount: copay });
    return actions;
  }

  /** An election that is deleted ends on that day, unless it had ended or had not begun. */
  private ofDeleted({ view, subject, employeeId, employee }: Person, plan: FsaPlan): Action[] {
    if (!this.making.edition.tracksElections) return [];
    const ended = view.entries(subject, ['FsaElectionDeleted', 'RecordRestored']).flatMap(({ position, enteredAt }) => {
      const day = localDate(enteredAt, this.making.settings.timeZone);
      const before = this.holds(day) ? view.narrowed({ knownAt: position - 1 }).employee(employeeId) : undefined;
      return (before?.fsaElections ?? []).flatMap((was): [string, Action][] => {
        const isKept = employee.fsaElections?.some((each) => each.plan === plan && each.year === was.year);
        const last = earlier(dateOf(Number(was.year), 12, 31), before && lastDayOf(was, before));
        if (was.plan !== plan || isKept || was.effective > this.span.end || last < this.span.begin) return [];
        return [[was.year, { actionCode: '67', planYear: was.year, date: earlier(day, last) }]];
      });
    });
    return [...new Map(ended).values()];
  }

  /** It falls in the period, or it fell earlier and was entered or changed in the period. */
  private fallsIn({ begin, end }: Days, date: IsoDate, { view, employeeId }: Person, termsOf: TermsOf): boolean {
    if (date >= begin) return date <= end;
    const [before, after] = [addDays(begin, -1), end].map((day) => {
      const midnight = E.toUnion(readInstant(day, this.making.settings.timeZone)) as Instant;
      const record = view.narrowed({ asOf: earlier(midnight, view.cut.asOf) }).employee(employeeId);
      return record && termsOf(record);
    });
    return before !== after && after !== undefined;
  }

  /** A late change falls in two periods, and belongs to the one whose file was the first to carry it. */
  private isDue(date: IsoDate, person: Person, termsOf: TermsOf): boolean {
    if (!this.fallsIn(this.span, date, person, termsOf)) return false;
    if (!this.making.edition.tracksElections) return true;
    const { view, employeeId, employee } = person;
    const termsIn = (known: View): string | undefined => {
      const record = known.employee(employeeId);
      return record && termsOf(record);
    };
    // Only the files since the last one that knew other terms can have carried these.
    const stale = this.issues.findLastIndex((issue) => termsIn(this.making.viewOf(issue, view)) !== termsOf(employee));
    const first = this.issues
      .slice(stale + 1)
      .find((issue) =>
        this.fallsIn(spanOf(issue.period ?? ''), date, { ...person, view: this.making.viewOf(issue, view) }, termsOf),
      );
    return !first || overlaps(spanOf(first.period ?? ''), this.span);
  }

  private dayOf({ data, enteredAt }: Paid): IsoDate {
    const day = isCorrection(data) ? localDate(enteredAt, this.making.settings.timeZone) : data.checkDate;
    // An undo can count in the month of the check.
    return data.undoes && !day.startsWith(data.ucrs.month) ? data.checkDate : day;
  }

  private holds(date: IsoDate): boolean {
    return date >= this.span.begin && date <= this.span.end;
  }
}

export const fsa: Export = {
  summary: "The semi-monthly file for the flexible spending accounts' vendor",
  period: 'half month',
  secrets: true,
  *records(making) {
    const { tables } = making.view;
    const period = new FsaPeriod(making);
    const plans = FSA_PLANS.map((plan) => ({
      plan,
      gtns: rowsOf(tables, 'gtn').flatMap(({ gtn, benefit }) => (benefit === plan ? gtn : [])),
    }));
    const withoutSsn = new Set<EmployeeId>();
    for (const person of people(making))
      for (const { plan, gtns } of plans)
        for (const action of period.actionsOf(person, plan, gtns)) {
          const { employeeId, employee } = person;
          const { last: lastName, first: firstName, middle: middleInitial } = namesOf(employee, tables);
          const division = divisionOf(employee, making.settings.campus, tables);
          const enrolment = {
            lastName,
            firstName,
            middleInitial,
            employeeId,
            division,
            employeeClass: classOf(employee, tables),
            relationship: 'E',
          };
          if (!employee.elements.ssn) withoutSsn.add(employeeId);
          const more = { 60: enrolment, 61: { division }, 67: {}, 69: {} }[action.actionCode];
          yield line(
            FSA_RECORD,
            { ...action, ...more, ssn: making.open(employee.elements.ssn), plan: PLAN_CODES[plan] },
            employeeId,
          );
        }
    return sentWithoutSsn(withoutSsn);
  },
};
