import * as E from 'fp-ts/lib/Either.js';
import type { Stamps } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';
import { groupBy } from '../../domain/values/collections.js';
import { query } from '../core/declarations.js';
import { optional, positional } from '../core/parameters.js';
import type { LogRecord } from '../core/ports.js';
import { closingOf } from '../core/records.js';
import type { View } from '../core/view.js';
import { insertedAmong, type Occasion, occasionsIn } from './history.js';
import { subjectId } from './subject-parameter.js';

/** The entries that one command made under one stamp. */
export interface Moment extends Omit<Stamps, 'subject'>, Occasion {
  readonly entries: number;
  /** Of a subject, the types of its entries; of the ledger, what the command was run on. */
  readonly about: readonly string[];
  readonly inserted: boolean;
}

function momentsOf(subject: Subject, view: View): Moment[] {
  const [occasionOf, inserted] = [occasionsIn(view.commits), insertedAmong(view.log.records(subject, {}))];
  const groups = groupBy(view.log.records(subject, view.cut), (each) => `${each.enteredAt} ${each.commitId}`);
  return Array.from(groups.values(), (records) => {
    const [{ position, enteredAt, recordedAt, actor }] = records;
    const about = [...new Set(records.map(({ type }) => type))];
    const moment = { position, enteredAt, recordedAt, actor, ...occasionOf(records[0]) };
    return { ...moment, entries: records.length, about, inserted: inserted.has(position) };
  }).reverse();
}

function commitAfter(before: number, closing: LogRecord, view: View): Moment[] {
  const { position, enteredAt, recordedAt, actor } = view.log.recordAt(before + 1) ?? closing;
  const { command, reason, result } = closingOf(closing).data;
  const { kind, program, cycle, periodEnd, events } = result as Record<string, unknown>;
  if (!events || enteredAt > (view.cut.asOf ?? enteredAt)) return [];
  const about = [kind, program, cycle, periodEnd].filter((word) => typeof word === 'string');
  return [{ position, enteredAt, recordedAt, actor, command, reason, entries: Number(events), about, inserted: false }];
}

function* commits(view: View): Iterable<Moment> {
  let later: LogRecord | undefined;
  for (const closing of view.commits.closingsBack(view.cut.knownAt ?? view.log.lastRecord()?.position ?? 0)) {
    if (later) yield* commitAfter(closing.position, later, view);
    later = closing;
  }
  if (later) yield* commitAfter(0, later, view);
}

export const timeline = query({
  name: 'timeline',
  summary: 'When something changed, newest first: a line for each command',
  example: 'timeline 900000012',
  role: 'auditor',
  subsystem: 'HD',
  parameters: { id: positional(optional(subjectId('an employee or a control table; without it, the whole ledger'))) },
  ask({ id = LEDGER_SUBJECT }, { view }) {
    if (!view.sees(id)) return E.right<never, Iterable<Moment>>([]);
    return E.right(id === LEDGER_SUBJECT ? commits(view) : momentsOf(id, view));
  },
});
