import * as E from 'fp-ts/lib/Either.js';
import { type Entry, EVENT_TYPES } from '../../domain/records/log/events.js';
import { employeeIdOf, isTableSubject, tableSubject } from '../../domain/records/log/subjects.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { Figure, Origin } from '../../domain/rules/explain/figure.js';
import { figuresOf } from '../../domain/rules/explain/par-figures.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { query } from '../core/declarations.js';
import { number, optional } from '../core/parameters.js';
import { isWithinCut } from '../core/ports.js';
import { parsOf } from '../core/readers/pars.js';
import type { Paid } from '../core/readers/pays.js';
import { entryOf } from '../core/records.js';
import type { View } from '../core/view.js';
import { asComputed, sourcesIn } from './explain.js';
import { ENTRY, findEntry } from './show-entry.js';

/** A payment that has an entry among its inputs. What is `previous` is from the last payment without it. */
export interface TracedPay extends Pick<Par, 'payType' | 'periodEnd' | 'checkDate' | 'net'> {
  readonly employeeId: EmployeeId;
  readonly name: string | null;
  readonly par: number;
  readonly previousNet: DecimalText | null;
  readonly figures: readonly (Pick<Figure, 'figure' | 'label' | 'value'> & { readonly previous: string | null })[];
}

const NOT_PAY = EVENT_TYPES.filter((type) => type !== 'EmployeePaid');

/** Everyone's payments, until a later entry has replaced all that this one set in its row. */
function* paysUnder(row: Entry<'TableRowSet'>, view: View): Iterable<Paid> {
  const replaced = view
    .entries(row.subject, ['TableRowSet', 'TableRowDeleted'])
    .find(
      ({ position, data }) =>
        position > row.position &&
        data.key === row.data.key &&
        Object.keys(row.data.fields).every((field) => !('fields' in data) || field in data.fields),
    );
  const last = Math.min(view.cut.knownAt ?? Infinity, replaced?.position ?? Infinity);
  for (const record of view.log.everyRecord(row.position, 'EmployeePaid')) {
    if (record.position > last) return;
    if (isWithinCut(record, view.cut) && view.sees(record.subject)) yield entryOf(record) as Paid;
  }
}

function figuresUsing(entry: Entry, paid: Paid, view: View): Figure[] {
  const then = asComputed(view, paid);
  const figures = figuresOf(paid.data, then.tables);
  if (entry.position === paid.position) return figures.filter(({ figure }) => figure === 'grosses.total');
  if (entry.enteredAt > paid.enteredAt) return [];
  const sources = isTableSubject(entry.subject)
    ? undefined
    : sourcesIn(then, paid, then.entries(paid.subject, NOT_PAY));
  const isEntry = (origin: Origin): boolean =>
    sources
      ? sources(origin).some(({ position }) => position === entry.position)
      : 'table' in origin &&
        tableSubject(origin.table) === entry.subject &&
        'key' in entry.data &&
        origin.key === entry.data.key;
  return figures.filter(({ inputs }) => inputs.some(({ origins }) => origins.some(isEntry)));
}

function tracedPay(entry: Entry, paid: Paid, figures: readonly Figure[], view: View): TracedPay {
  const { controlNumber: par, payType, periodEnd, checkDate, net, cycle } = paid.data;
  const employeeId = employeeIdOf(paid.subject);
  const previous = parsOf(view, employeeId).findLast(
    (each) =>
      each.position < paid.position &&
      each.data.payType === payType &&
      each.data.cycle === cycle &&
      figuresUsing(entry, each, view).length === 0,
  );
  const before = previous ? figuresOf(previous.data, asComputed(view, previous).tables) : [];
  return {
    ...{ employeeId, name: view.employee(employeeId)?.elements.name ?? null, par, payType, periodEnd, checkDate, net },
    previousNet: previous?.data.net ?? null,
    figures: figures.map(({ figure, label, value }) => ({
      ...{ figure, label, value },
      previous: before.find((each) => each.figure === figure)?.value ?? null,
    })),
  };
}

function* traced(entry: Entry, within: number, view: View): Iterable<TracedPay> {
  const pays =
    entry.type === 'EmployeePaid'
      ? [entry]
      : entry.type === 'TableRowSet'
        ? paysUnder(entry, view)
        : view.entries(entry.subject, ['EmployeePaid']).filter(({ position }) => position > entry.position);
  let seen = 0;
  for (const paid of pays) {
    if (seen++ >= within) return;
    const figures = figuresUsing(entry, paid, view);
    if (figures.length > 0) yield tracedPay(entry, paid, figures, view);
  }
}

export const trace = query({
  name: 'trace',
  summary: 'The pay that an entry went into: each later PAR with a figure that has it among its inputs',
  example: 'trace 6242 --within 3',
  role: 'auditor',
  subsystem: 'PI',
  parameters: { ...ENTRY, within: optional(number('look at only this many of the payments that followed')) },
  ask: ({ position, within = 'Infinity' }, { view }) =>
    E.map((entry: Entry) => traced(entry, Number(within), view))(findEntry(position, view)),
});
