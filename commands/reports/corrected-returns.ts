import { money as dollars, EMPLOYEE, text } from '../../domain/forms/reports/form.js';
import { daysIn, linesOf941 } from '../../domain/rules/tax/form-941.js';
import { hasAmounts, W2_AMOUNT_NAMES, W2_AMOUNTS } from '../../domain/rules/tax/w2.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { dec, money, ZERO } from '../../domain/values/decimal.js';
import { orThrow } from '../../domain/values/refusal.js';
import { yearToDate } from '../../projections/balances.js';
import { closingKnownAt } from '../core/ask.js';
import { closedYearsIn } from '../core/closed-years.js';
import { people } from '../core/readers/pays.js';
import { w2Reader } from '../core/readers/tax-year.js';
import type { View } from '../core/view.js';
import { federalFiguresOf, quartersAsked } from './quarterly-returns.js';
import type { Asking, Report } from './report.js';

/** The ledger as it was known at the filing: at `--filed-at`, or else at the close. An open year has none. */
function filedView({ view, options, year, settings }: Asking): View | undefined {
  const knownAt =
    options.filedAt === undefined
      ? closedYearsIn(view).get(year)
      : (orThrow(closingKnownAt(view, options.filedAt, settings.timeZone))?.position ?? 0);
  return knownAt === undefined ? undefined : view.narrowed({ knownAt: Math.min(knownAt, view.cut.knownAt ?? knownAt) });
}

const CHANGE: Report['fields'] = {
  old: dollars('As filed', 15),
  new: dollars('Correct', 15),
  difference: dollars('Difference', 14),
};

const changed = (old: Decimal, now: Decimal): object[] =>
  old.eq(now) ? [] : [{ old: money(old), new: money(now), difference: money(now.minus(old)) }];

export const w2c: Report = {
  title: 'Form W-2c worksheet, corrected wages and tax',
  takes: ['month', 'year', 'filedAt'],
  groups: ['employeeId', 'name'],
  fields: { ...EMPLOYEE, box: text('Box', 4), description: text('Description', 32), ...CHANGE },
  *rows(asking) {
    const [filed, { year, mask, identityOf }] = [filedView(asking), asking];
    if (!filed) return;
    const [boxesThen, boxesNow] = [w2Reader(filed, year), w2Reader(asking.view, year)];
    for (const person of people(asking, yearToDate, year)) {
      const { employeeId, employee } = person;
      const [old, now] = [boxesThen({ ...person, view: filed }), boxesNow(person)];
      const who = { employeeId, name: employee.elements.name };
      const ssns = [filed.employee(employeeId)?.elements.ssn, employee.elements.ssn];
      const [oldSsn, newSsn] = ssns.map((ssn) => ssn && identityOf(ssn));
      if (hasAmounts(old) && oldSsn !== newSsn) {
        const [before, after] = ssns.map((ssn) => (ssn ? mask(ssn, 'ssn') : 'none'));
        yield { ...who, box: 'SSN', description: `${before} is now ${after}` };
      }
      for (const box of W2_AMOUNT_NAMES)
        for (const change of changed(dec(old[box]), dec(now[box])))
          yield { ...who, box: box.slice(3), description: W2_AMOUNTS[box], ...change };
      if (old.box13 !== now.box13)
        yield {
          ...who,
          box: '13',
          description: `Retirement plan is ${now.box13 === 'Y' ? 'now' : 'no longer'} checked`,
        };
    }
  },
};

export const form941x: Report = {
  title: 'Form 941-X worksheet, by line of Form 941',
  takes: ['quarter', 'month', 'year', 'filedAt'],
  groups: ['quarter'],
  fields: { quarter: text('Quarter', 7), line: text('Line', 8), description: text('Description', 42), ...CHANGE },
  *rows(asking) {
    const filed = filedView(asking);
    const quarters = quartersAsked(asking);
    const now = filed && federalFiguresOf(asking, quarters);
    if (!filed || !now) return;
    const then = federalFiguresOf({ ...asking, view: filed }, quarters) ?? { fica: now.fica, days: [] };
    for (const quarter of quarters) {
      const before = linesOf941(daysIn(then.days, quarter), then.fica);
      for (const [at, { line, description, wages, amount }] of linesOf941(
        daysIn(now.days, quarter),
        now.fica,
      ).entries()) {
        const shared = { quarter: quarter.name, description };
        for (const change of changed(before[at]?.wages ?? ZERO, wages ?? ZERO))
          yield { ...shared, line: `${line} wages`, ...change };
        for (const change of changed(before[at]?.amount ?? ZERO, amount))
          yield { ...shared, line, description: wages ? 'Tax on them' : description, ...change };
      }
    }
  },
};
