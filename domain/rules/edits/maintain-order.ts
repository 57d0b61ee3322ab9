import type { Order } from '../../records/employee/order-columns.js';
import { ORDER_COLUMNS } from '../../records/employee/order-columns.js';
import type { Employee } from '../../records/employee/record.js';
import type { OrderType } from '../../records/tables/order-tables.js';
import { rowsOf } from '../../records/tables/tables.js';
import type { DecimalText } from '../../values/codecs.js';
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
    findings.reject(
      change.at('type'),
      `the gtn table has no GTN with routine ${type}, as of this entry's stamp`,
      'run tables update',
    );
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

const isNil = (amount: DecimalText | undefined): boolean => amount !== undefined && dec(amount).eq('0');

/** A spreadsheet's 0 often stands for a blank, but it also suspends an order, so it is followed and warned of. */
function warnOfZeros({ type, amount, arrears, balance }: Order, change: Change, { findings }: Standing): void {
  const warn = (column: string, effect: string, remedy: string): void => {
    if (change.values[column] !== undefined)
      findings.warn(change.at(column), `with ${column} 0, order ${change.values.order} ${effect}`, remedy);
  };
  const isSupport = type === 'support';
  if (isNil(amount) && (!isSupport || isNil(arrears ?? '0')))
    warn(
      'amount',
      'takes nothing',
      isSupport ? 'give the monthly amount' : 'to take all that the law allows, clear it with *',
    );
  if (isNil(balance) && (!isSupport || !isNil(arrears)))
    warn(
      'balance',
      isSupport && arrears ? 'takes no arrears' : 'takes nothing',
      'if the order has no total, clear it with *',
    );
  if (isSupport && isNil(arrears) && !isNil(balance ?? '0'))
    warn(
      'arrears',
      'does not lower its balance or stop at it',
      'if the balance is of the whole order, clear it with *',
    );
}

export const maintainOrder: Maintain = maintaining({
  event: 'Order',
  called: 'order',
  columns: ORDER_COLUMNS,
  find: (employee, { order }) => orderOf(employee, order),
  edit(changes, change, standing) {
    const order = applyPatch<string>(orderOf(standing.employee, change.values.order), changes) as Order;
    if (order.type) checkOrder(order, change, standing);
    if (order.type && Object.keys(changes).length > 0) warnOfZeros(order, change, standing);
    return changes;
  },
});
