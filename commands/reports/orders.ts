import { date, EMPLOYEE, figure, money, name, text, totalled } from '../../domain/forms/reports/form.js';
import { isOrderType } from '../../domain/records/tables/order-tables.js';
import { byText } from '../../domain/values/collections.js';
import { dec, isZero, sum, written, ZERO } from '../../domain/values/decimal.js';
import { paysIn } from '../core/readers/pays.js';
import type { Report } from './report.js';
import { BY_PAY } from './report.js';

const PAYEE_UNKNOWN = '(no payee on the order)';

export const orderRemittance: Report = {
  title: 'Orders: what to remit, by payee and case',
  takes: BY_PAY,
  groups: ['payee'],
  fields: {
    payee: name('Payee', 60),
    order: text('Case', 20),
    type: text('Type', 12),
    ...EMPLOYEE,
    par: figure('PAR'),
    checkDate: date('Check date'),
    arrears: totalled(money('Of it, arrears')),
    amount: totalled(money('Amount')),
  },
  rows(asking) {
    const rows = [];
    for (const { employeeId, employee, pays } of paysIn(asking, asking.period))
      for (const { data } of pays)
        for (const { gtn, amount: total, orders = [] } of data.deductions) {
          const type = asking.view.tables('gtn').get(gtn)?.routine ?? '';
          const shared = {
            type,
            employeeId,
            name: employee.elements.name,
            par: data.controlNumber,
            checkDate: data.checkDate,
          };
          // An amount that was keyed under the GTN belongs to no case that the ledger knows.
          const keyed = isOrderType(type) ? dec(total).minus(sum(orders, ({ amount }) => dec(amount))) : ZERO;
          const parts = [
            ...orders,
            { order: '(keyed by hand)', amount: written(keyed, 2), payee: undefined, arrears: undefined },
          ];
          for (const { order, payee = PAYEE_UNKNOWN, arrears, amount } of parts)
            if (!isZero(dec(amount))) rows.push({ payee, order, ...shared, arrears, amount });
        }
    return rows.sort(byText(({ payee, order }) => `${payee} ${order}`));
  },
};
