import type { Order } from '../../records/employee/order-columns.js';
import { ORDER_COLUMNS } from '../../records/employee/order-columns.js';
import type { Employee } from '../../records/employee/record.js';
import type { OrderType } from '../../records/tables/order-tables.js';
import { rowsOf } from '../../records/tables/tables.js';
import { dec } from '../../values/decimal.js';
import { fieldOf } from '../../values/fields/columns.js';
import { applyPatch } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import { maintaining } from './maintain-benefits.js';
import type { Change, Maintain, Standing } from './maintenance.js';

const MOST_FOR_SUPPORT = '65';
const ONLY_FOR: Readonly<Partial<Record<OrderType, readonly string[]>>> = {
  support: ['arrears', 'limit_percent'],
  'irs-levy': ['filing_status', 'dependents', 'extra_boxes', 'statement_year'],
};

const orderOf = ({ orders }: Employee, number: string | null | undefined): Order | undefined =>
  orders?.find(({ order }) => order === number);

function checkOrder(order: Order, change: Change, { tables, findings }: Standing): void {
  const { type, amount, arrears, limitPercent } = order;
  if (!rowsOf(tables, 'gtn').some(({ routine }) => routine === type))
    findings.reject(change.at('type'), `the gtn table has no GTN with routine ${type}`, 'run tables update');
  for (const [own, columns] of Object.entries(ONLY_FOR))
    for (const column of own === type ? [] : columns)
      if (/[1-9a-z]/.test((order as Patch)[fieldOf(column)] ?? ''))
        findings.reject(
          change.at(column),
          `only an order of type ${own} reads this`,
          'leave it blank, or clear it with *',
        );
  if (type === 'support' && amount === undefined && arrears === undefined)
    findings.reject(change.at('amount'), 'a support order says how much', 'give amount or arrears, in dollars a month');
  if (limitPercent && dec(limitPercent).gt(MOST_FOR_SUPPORT))
    findings.reject(change.at('limit_percent'), `federal law allows at most ${MOST_FOR_SUPPORT}%`, 'check the order');
}

export const maintainOrder: Maintain = maintaining({
  event: 'Order',
  called: 'order',
  columns: ORDER_COLUMNS,
  find: (employee, { order }) => orderOf(employee, order),
  edit(changes, change, standing) {
    const order = applyPatch<string>(orderOf(standing.employee, change.values.order), changes) as Order;
    if (order.type) checkOrder(order, change, standing);
    return changes;
  },
});
