import { type Reprint, readReprintDeck } from '../../domain/forms/cards/expense-reprint-card.js';
import { date, EMPLOYEE, figure, money, name, text, totalled } from '../../domain/forms/reports/form.js';
import { figureIn } from '../../domain/records/pay/working.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, memoized } from '../../domain/values/collections.js';
import { dec, money as dollars } from '../../domain/values/decimal.js';
import { fundOf } from '../../domain/values/fields/codes.js';
import { type Fault, orThrow, refuse } from '../../domain/values/refusal.js';
import type { QueryContext } from '../core/declarations.js';
import { expensesIn } from '../core/readers/expenses.js';
import { parsOf } from '../core/readers/pars.js';
import { paysIn } from '../core/readers/pays.js';
import { BY_PAY, type Report } from './report.js';

export function reprintOf(deck: string, campus: string): Reprint {
  const faults: Fault[] = [];
  const reprint = readReprintDeck(deck, campus, faults);
  return faults.length > 0
    ? orThrow(refuse('bad-card', 'the card is not valid', 'correct it and run it again', faults))
    : reprint;
}

/** Without a reprint, in order of page. */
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
  const all = expensesIn(month, context);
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
  groups: ['group', 'groupTitle', 'month', 'page', 'fau', 'accountTitle', 'fundTitle', 'mailCode'],
  fields: {
    group: text('Group'),
    groupTitle: name('Group title', 30),
    month: text('ET month'),
    page: figure('Page'),
    fau: text('FAU', 30),
    accountTitle: name('Account title'),
    fundTitle: name('Funding title'),
    mailCode: text('Mail to'),
    line: figure('Line'),
    par: figure('PAR'),
    sequence: figure('Dis'),
    ...EMPLOYEE,
    code: text('Code'),
    title: text('Title'),
    periodEnd: date('Period end'),
    dos: text('DOS'),
    adjusts: text('RAI'),
    hours: figure('Hours', 8),
    derivedPercent: figure('Time %', 7),
    gross: totalled(money('Gross', 15)),
    benefits: totalled(money('Benefits', 14)),
  },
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
  fields: {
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
  },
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
          const month = parsOf(view, employeeId).find((paid) => paid.data.controlNumber === par)?.data.ucrs.month;
          const before = figureIn(working, 'lineGross').minus(figureIn(working, 'leftBefore'));
          yield {
            ...{ employeeId, name: employee.elements.name, transferPar: data.controlNumber },
            ...(month && keysIn(month).get(`${employeeId} ${par} ${sequence}`)),
            ...{ par, sequence: sequence?.toString().padStart(3, '0'), from: taken.fau, to, gross, benefits, hours },
            totalTransferred: dollars(before.plus(dec(gross))),
            originalGross: working.lineGross,
          };
        }
  },
};
