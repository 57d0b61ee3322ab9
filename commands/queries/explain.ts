import * as E from 'fp-ts/lib/Either.js';
import { stepOn } from '../../domain/records/employee/timelines.js';
import type { Entry } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdOf, tableSubject } from '../../domain/records/log/subjects.js';
import type { TableName } from '../../domain/records/tables/tables.js';
import { isElection } from '../../domain/rules/deductions/elections.js';
import type { Figure, FigureInput, Origin } from '../../domain/rules/explain/figure.js';
import { figuresOf } from '../../domain/rules/explain/par-figures.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { groupBy, memoized } from '../../domain/values/collections.js';
import { fieldChanges } from '../../projections/field-changes.js';
import { query } from '../core/declarations.js';
import { type EntryReference, referenceTo } from '../core/entry-reference.js';
import { LogOnly } from '../core/log-only.js';
import { employee, number, positional } from '../core/parameters.js';
import { findPar } from '../core/readers/pars.js';
import type { View } from '../core/view.js';
import { PayCheck } from '../integrity/check-pay.js';
import { differenceIn } from '../integrity/par-inputs.js';

export interface ExplainedInput {
  readonly name: string;
  readonly value: string;
  /** The other figures of the PAR that it comes from. */
  readonly figures: readonly string[];
  /** The events that set it. With no figures either, it comes from the calendar or from the other inputs. */
  readonly setBy: readonly (EntryReference & { readonly subject: Subject })[];
  /** Only where the PAR did not use what the log held: the log's value, or null for none. No event set it then. */
  readonly logged?: string | null;
}

export type ExplainedFigure = Omit<Figure, 'inputs'> & { readonly inputs: readonly ExplainedInput[] };

/** The ledger as the compute saw it, so that nothing recorded or inserted since can pass for a cause. */
export const asComputed = (view: View, { enteredAt, data }: Entry<'EmployeePaid'>): View =>
  view.narrowed({ asOf: enteredAt, knownAt: data.decidedAt });

export function sourcesIn(
  then: View,
  paid: Entry<'EmployeePaid'>,
  entries: readonly Entry[] = then.entries(paid.subject),
): (origin: Origin) => readonly Entry[] {
  const changes = groupBy(fieldChanges(entries), ({ field }) => field);
  const entered = entries
    .filter((entry) => entry.type === 'TransactionEntered')
    .filter(({ position }) => paid.data.transactions.includes(position));
  const rowsSet = memoized((table: TableName) =>
    groupBy(then.entries(tableSubject(table), ['TableRowSet']), ({ data }) => data.key),
  );
  const movers = (field: string): Entry[] => (changes.get(field) ?? []).map(({ entry }) => entry);
  const recordAt = memoized((knownAt: number) => then.narrowed({ knownAt }).employee(employeeIdOf(paid.subject)));
  /** The entry that set the value which held on a day. A reissue keeps the elections that an earlier pay read. */
  const setter = (field: string, on: IsoDate, ifDated = false): Entry[] => {
    const { electionsAt, decidedAt } = paid.data;
    const knownAt = (isElection(field) ? electionsAt : undefined) ?? decidedAt;
    const steps = recordAt(knownAt)?.timelines?.[field];
    const position = stepOn(steps, on)?.position;
    if (position) return entries.filter((entry) => entry.position === position);
    const until = Math.min(knownAt + 1, ...(steps ?? []).flatMap((step) => step.position || []));
    return steps || !ifDated
      ? movers(field)
          .filter((entry) => entry.position < until)
          .slice(-1)
      : [];
  };

  const sources = (origin: Origin): readonly Entry[] => {
    if ('field' in origin) return setter(origin.field, origin.on ?? paid.data.periodEnd, origin.ifDated);
    if ('under' in origin)
      return [...changes.keys()].flatMap((field) =>
        field.startsWith(`${origin.under}.`) ? setter(field, paid.data.periodEnd) : [],
      );
    if ('total' in origin) return movers(origin.total);
    if ('table' in origin) return rowsSet(origin.table).get(origin.key) ?? [];
    if ('transactionsUnder' in origin)
      return entered.filter(({ data }) => data.gtn === origin.transactionsUnder && data.code === origin.code);
    if ('paysIn' in origin)
      return entries.filter(
        ({ type, data }) =>
          type === 'EmployeePaid' && data.premiumBase.some(({ periodEnd }) => periodEnd === origin.paysIn),
      );
    if ('par' in origin)
      return entries.filter(({ type, data }) => type === 'EmployeePaid' && data.controlNumber === origin.par);
    if ('causesOf' in origin) {
      const causes = entered.find(({ position }) => position === origin.causesOf)?.data.retro?.causes ?? [];
      return entries.filter(({ position }) => causes.includes(position));
    }
    if ('figure' in origin) return [];
    const own = entered.filter(
      ({ position, data }) => position === origin.transaction && (origin.column === undefined || origin.column in data),
    );
    return own.length > 0 ? own : (origin.otherwise ?? []).flatMap(sources);
  };
  return sources;
}

export const explain = query({
  name: 'explain',
  summary: 'Each figure of a PAR with its formula, its inputs, and the events that set them',
  example: 'explain 900000012 --par 3',
  role: 'auditor',
  subsystem: 'PI',
  parameters: { employeeId: positional(employee('an employee')), par: number("the PAR's control number") },
  ask({ employeeId, par }, { view, settings }) {
    const found = findPar(view, employeeId, par);
    if (E.isLeft(found)) return found;
    const paid = found.right;
    const then = asComputed(view, paid);
    const sources = sourcesIn(then, paid);
    const differences = new PayCheck(new LogOnly(view), settings.timeZone).differencesOf(paid);
    const explained = (figure: string, { name, value, origins }: FigureInput): ExplainedInput => {
      const figures = origins.flatMap((origin) => ('figure' in origin ? origin.figure : []));
      const difference = differenceIn(differences, paid.data, figure, name);
      if (difference && origins.length > figures.length)
        return { name, value, figures, setBy: [], logged: difference.logged };
      const entries = [...new Set(origins.flatMap(sources))];
      return {
        name,
        value,
        figures,
        setBy: entries.map((entry) => ({ ...referenceTo(entry), subject: entry.subject })),
      };
    };
    return E.right(
      figuresOf(paid.data, then.tables).map(
        (each): ExplainedFigure => ({ ...each, inputs: each.inputs.map((input) => explained(each.figure, input)) }),
      ),
    );
  },
});
