import { type Reprint, readReprintDeck } from '../../domain/forms/cards/expense-reprint-card.js';
import { date, EMPLOYEE, figure, money, name, text, tight, totalled } from '../../domain/forms/reports/form.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import { benefitsByLine } from '../../domain/records/pay/benefits.js';
import type { Par } from '../../domain/records/pay/par.js';
import { figureIn } from '../../domain/records/pay/working.js';
import { BENEFIT_KINDS, benefitsByKind } from '../../domain/rules/totals/benefit-kinds.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, groupBy, memoized } from '../../domain/values/collections.js';
import { dec, money as dollars, ZERO } from '../../domain/values/decimal.js';
import { fundOf } from '../../domain/values/fields/codes.js';
import { type Fault, orThrow, refuse } from '../../domain/values/refusal.js';
import { type Expense, expensesOf } from '../../projections/expenses.js';
import type { QueryContext } from '../core/declarations.js';
import { describedIn, expensesIn } from '../core/readers/expenses.js';
import { parsOf } from '../core/readers/pars.js';
import { type Paid, paysIn } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import { BY_PAY, type Report } from './report.js';

export function reprintOf(deck: string, campus: string): Reprint {
  const faults: Fault[] = [];
  const reprint = readReprintDeck(deck, campus, faults);
  return faults.length > 0
    ? orThrow(refuse('bad-card', 'the card is not valid', 'correct it and run it again', faults))
    : reprint;
}

function describer(view: View): (paid: Paid) => Expense[] {
  const history = memoized((employeeId: EmployeeId) =>
    parsOf(view.unlimited().narrowed({ asOf: undefined }), employeeId),
  );
  return (paid) => {
    const parNumbered = (number: number): Par | undefined =>
      history(employeeIdOf(paid.subject)).find(({ data }) => data.controlNumber === number)?.data;
    const kinds = benefitsByKind(paid.data, view.tables, parNumbered);
    return expensesOf(paid).map((expense, index) =>
      Object.assign(
        expense,
        { rate: paid.data.earnings[index]?.rate },
        Object.fromEntries(BENEFIT_KINDS.map((kind, at) => [`${kind}Benefits`, dollars(kinds[index]?.[at] ?? ZERO)])),
      ),
    );
  };
}

/** Without a reprint, each FAU's pages stand together, in the order of its first. */
export function* distributionRows(
  month: string,
  reprint: Reprint | undefined,
  context: Pick<QueryContext, 'view' | 'progress'>,
): Iterable<object> {
  const { view } = context;
  const nameOf = memoized((employeeId: EmployeeId) => view.employee(employeeId)?.elements.name);
  const chargeOf = memoized((fau: string | null) => {
    const number = fau?.split('-')[1];
    const account = view.tables('accounts').get(number ?? '');
    const funding = fau && view.tables('funds').get(fundOf(fau))?.name;
    return { fau, mailCode: account?.mailCode ?? number ?? null, accountTitle: account?.name, fundTitle: funding };
  });
  const all = [...groupBy(describedIn(month, context, describer(view)), ({ fau }) => fau).values()].flat();
  const lists = reprint
    ? [
        ...(reprint.all
          ? [
              {
                group: 'ALL',
                groupTitle: undefined,
                own: all.toSorted(byText(({ fau }) => chargeOf(fau).mailCode ?? '')),
              },
            ]
          : []),
        ...reprint.groups.map(({ id, title, selects }) => ({
          group: id,
          groupTitle: title,
          own: all.filter(({ fau }) => selects(chargeOf(fau))),
        })),
      ]
    : [{ own: all }];
  for (const { own, ...group } of lists)
    for (const expense of own)
      yield {
        ...group,
        ...chargeOf(expense.fau),
        ...expense,
        name: nameOf(expense.employeeId),
        adjusts: expense.rateAdjustment && 'A',
      };
}

export const expenseDistribution: Report = {
  title: 'Distribution of payroll expense',
  takes: ['month', 'selection'],
  groups: ['mailCode', 'fau', 'accountTitle', 'fundTitle', 'month', 'page', 'group', 'groupTitle'],
  mailed: { totalBy: 'fau', label: 'Total for this FAU', sectionBy: 'group' },
  fields: tight({
    group: text('Group'),
    groupTitle: name('Group title', 30),
    month: text('ET month'),
    page: figure('Page'),
    fau: text('FAU', 30),
    accountTitle: name('Account title'),
    fundTitle: name('Funding title'),
    mailCode: text('Mail to'),
    line: figure('Line'),
    par: figure('PAR', 4),
    sequence: figure('Dis'),
    ...EMPLOYEE,
    name: name('Name', 18),
    code: text('Code'),
    title: text('Title'),
    periodEnd: date('Period end'),
    dos: text('DOS', 4),
    adjusts: text('RAI'),
    hours: figure('Hours', 7),
    derivedPercent: figure('Time %', 7),
    gross: totalled(money('Gross', 13)),
    benefits: totalled(money('Benefits', 12)),
    retirementBenefits: totalled(money('Retirement', 11)),
    oasdiBenefits: totalled(money('OASDI', 10)),
    medicareBenefits: totalled(money('Medicare', 9)),
    healthBenefits: totalled(money('Health', 10)),
    otherBenefits: totalled(money('Other', 8)),
    rate: money('Pay rate', 9),
  }),
  rows: (asking) => {
    const { selection } = asking.options;
    return distributionRows(
      asking.month.name,
      selection === undefined ? undefined : reprintOf(selection, asking.settings.campus),
      asking,
    );
  },
};

export const transferAudit: Report = {
  title: 'Expense transfer input audit',
  takes: BY_PAY,
  groups: ['employeeId', 'name'],
  fields: tight({
    ...EMPLOYEE,
    transferPar: figure('On PAR'),
    month: text('ET month'),
    page: figure('Page'),
    line: figure('Line'),
    par: figure('PAR'),
    sequence: text('Dis'),
    from: text('From FAU', 28),
    to: text('To FAU', 28),
    gross: totalled(money('Transfer', 11)),
    benefits: totalled(money('Benefits', 10)),
    hours: figure('Hours', 7),
    totalTransferred: money('Moved in all'),
    originalGross: money('Original', 11),
    originalBenefits: money('Its benefits'),
    originalHours: figure('Its hours'),
  }),
  *rows(asking) {
    const keysIn = memoized(
      (month: string) =>
        new Map(
          expensesIn(month, asking).map(({ employeeId, par, sequence, page, line }) => [
            `${employeeId} ${par} ${sequence}`,
            { month, page, line },
          ]),
        ),
    );
    for (const { employeeId, employee, pays, view } of paysIn(asking, asking.period))
      for (const { data } of pays.filter((paid) => paid.data.payType === 'transfer'))
        for (const [at, { code, fau: to, gross, benefits, hours, working }] of data.earnings.entries()) {
          const taken = data.earnings[at - 1];
          if (code !== 'E3' || !taken) continue;
          const { par, sequence } = taken.transferOf ?? {};
          const original = parsOf(view, employeeId).find((paid) => paid.data.controlNumber === par)?.data;
          const [month, index] = [original?.ucrs.month, (sequence ?? 0) - 1];
          const before = figureIn(working, 'lineGross').minus(figureIn(working, 'leftBefore'));
          yield {
            ...{ employeeId, name: employee.elements.name, transferPar: data.controlNumber },
            ...(month && keysIn(month).get(`${employeeId} ${par} ${sequence}`)),
            ...{ par, sequence: sequence?.toString().padStart(3, '0'), from: taken.fau, to, gross, benefits, hours },
            totalTransferred: dollars(before.plus(dec(gross))),
            originalGross: working.lineGross,
            originalBenefits: original && dollars(benefitsByLine(original)[index] ?? ZERO),
            originalHours: original?.earnings[index]?.hours,
          };
        }
  },
};
