import * as E from 'fp-ts/lib/Either.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { departmentCode } from '../../domain/values/fields/codes.js';
import { text } from '../../domain/values/fields/columns.js';
import { refuse } from '../../domain/values/refusal.js';
import { type QueryContext, query } from '../core/declarations.js';
import { type Input, number, optional, value, yearMonth } from '../core/parameters.js';
import type { LogRecord } from '../core/ports.js';
import { type ParRow, parShown } from '../core/readers/pars.js';
import { type Paid, paysIn } from '../core/readers/pays.js';
import { entryOf } from '../core/records.js';

const PARAMETERS = {
  month: yearMonth('the PARs with a check date in this month, and the corrections made in it'),
  size: number('how many to draw'),
  seed: value('TEXT', 'any text, chosen once the month is paid; the same seed draws the same PARs', text()),
  department: optional(value('DEPT', 'only those paid in this home department', departmentCode)),
};

export interface SampleRow extends ParRow {
  readonly name: string;
  /** From 1. The first rows of a sample are the smaller sample of the same seed. */
  readonly rank: number;
  /** The SHA-256 of the seed, the employee id and the control number, joined by line feeds. The lowest are drawn. */
  readonly draw: string;
  /** How many PARs it was drawn from. */
  readonly population: number;
  /** With this as the known-at, the same PARs are drawn for ever. */
  readonly knownAt: number;
}

interface Ticket {
  readonly draw: string;
  readonly employeeId: EmployeeId;
  readonly position: number;
}

function* drawn(
  { month, size, seed, department }: Input<typeof PARAMETERS>,
  context: QueryContext,
): Iterable<SampleRow> {
  const { view, sha256 } = context;
  const tickets: Ticket[] = [];
  for (const { employeeId, pays } of paysIn(context, month))
    for (const { data, position } of pays)
      if (data.homeDept === (department ?? data.homeDept))
        tickets.push({ draw: sha256(`${seed}\n${employeeId}\n${data.controlNumber}`), employeeId, position });
  const last = tickets.reduce((latest, { position }) => Math.max(latest, position), 0);
  const knownAt = view.commits.closingFrom(last)?.position ?? last;
  const lowest = tickets.sort(byText(({ draw }) => draw)).slice(0, Number(size));
  for (const [index, { draw, employeeId, position }] of lowest.entries()) {
    const { data, enteredAt } = entryOf(view.log.recordAt(position) as LogRecord) as Paid;
    // The name is that of the time, so that a later change does not alter the sample's rows.
    const name = view.narrowed({ knownAt }).employee(employeeId)?.elements.name ?? '';
    const [rank, population] = [index + 1, tickets.length];
    yield { rank, name, ...parShown(employeeId, data), position, enteredAt, draw, population, knownAt };
  }
}

export const sample = query({
  name: 'sample',
  summary: "Draw PARs at random from a month's pay, in a way that anyone can repeat",
  example: 'sample --month 2026-01 --size 10 --seed audit-2026',
  role: 'auditor',
  subsystem: 'PI',
  parameters: PARAMETERS,
  ask(asked, context) {
    if (Number(asked.size) === 0) return refuse('bad-value', '--size is 0', 'draw at least one PAR');
    if (asked.seed === '') return refuse('bad-value', '--seed is empty', 'give any text, and keep it with the sample');
    return E.right(drawn(asked, context));
  },
});
