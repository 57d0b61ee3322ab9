import * as E from 'fp-ts/lib/Either.js';
import { appointmentOf } from '../../domain/records/employee/record.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { counted, type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import type { Changes } from '../core/changes.js';
import {
  type CommandContext,
  command,
  type Decision,
  decided,
  type NewEvent,
  type Result,
} from '../core/declarations.js';
import { keepingToOwnPeople } from '../core/own-people.js';
import { flagOf, type Input, optional, type Parameter, type SheetSource, sheet } from '../core/parameters.js';
import { contextAfter } from '../core/rehearsal.js';
import { readingWith, SHEET_PARAMETERS } from '../core/sheet-command.js';
import type { View } from '../core/view.js';
import type { StampedChange } from './edb-batch.js';
import { EDB_KINDS, type EdbKind } from './edb-file.js';
import { importTaking } from './import-file.js';
import type { Imported } from './result.js';

type OptionalFile = Parameter<Sheet | undefined, SheetSource> & { readonly optional: true };

/** A file for each kind of EDB row. */
export const KIND_FILES = Object.fromEntries(
  EDB_KINDS.map((kind) => [kind, optional(sheet(`rows as for import ${kind}`))]),
) as Record<EdbKind, OptionalFile>;

const PARAMETERS = { ...KIND_FILES, dates: SHEET_PARAMETERS.dates };

export interface Amended extends Result, Partial<Changes> {
  /** Of each kind that was given. */
  readonly files: readonly { readonly kind: EdbKind; readonly rows: number; readonly changed: number }[];
}

interface Step {
  readonly kind: EdbKind;
  readonly file: Sheet;
  readonly takes?: (change: StampedChange) => boolean;
}

function narrows({ employeeId, values }: StampedChange, view: View): boolean {
  const employee = view.employee(employeeId);
  const line = employee && appointmentOf(employee, values.appointment ?? undefined);
  if (!line) return false;
  return values.delete === 'Y' || (values.end ?? '~') < (line.end ?? '~') || (values.begin ?? '') > line.begin;
}

/** A distribution stays inside its appointment, so an appointment widens before the distributions and narrows after. */
const stepsOf = (files: Input<typeof KIND_FILES>, view: View): Step[] =>
  EDB_KINDS.flatMap((kind): Step[] => {
    const { [kind]: file, appointments, distributions } = files;
    if (!file) return [];
    if (kind === 'appointments' && distributions) return [{ kind, file, takes: (change) => !narrows(change, view) }];
    return kind === 'distributions' && appointments
      ? [
          { kind, file },
          { kind: 'appointments', file: appointments, takes: (change) => narrows(change, view) },
        ]
      : [{ kind, file }];
  });

const from = (file: EdbKind, faults: readonly Fault[]): Fault[] => faults.map((fault) => ({ file, ...fault }));

const distinct = (faults: readonly Fault[]): Fault[] => [
  ...new Map(faults.map((fault) => [JSON.stringify(fault), fault])).values(),
];

function decideStep(
  { kind, file, takes = () => true }: Step,
  input: Input<typeof PARAMETERS>,
  context: CommandContext,
): { events: NewEvent[]; outcome: Outcome<Imported> } {
  const decision = readingWith(input, file, context, (read) => importTaking(kind, read, context, takes));
  // Each step is held to the department's own people, or one could bring an outsider into the sight of the next.
  return decided(keepingToOwnPeople(decision, context));
}

/** Rows that may build on a refused file cannot be judged, but their cells can be read. */
function unreadable(step: Step, input: Input<typeof PARAMETERS>, context: CommandContext): Fault[] {
  const { outcome } = decideStep({ ...step, takes: () => false }, input, context);
  return E.isLeft(outcome) ? from(step.kind, outcome.left.faults) : [];
}

const refuseFaults = (faults: readonly Fault[]): Outcome<never> =>
  refuse('bad-rows', `the rows have ${counted(faults.length, 'fault')}`, 'correct what is listed', faults);

/** Each file is decided as `import` would decide it, had those before it been recorded. */
function* recordKinds(input: Input<typeof PARAMETERS>, start: CommandContext): Decision<Amended> {
  const steps = stepsOf(input, start.current);
  if (steps.length === 0)
    return refuse('usage', 'no rows are given', `give any of ${EDB_KINDS.map(flagOf).join(', ')}`);
  const files = new Map<EdbKind, Amended['files'][number]>();
  const warnings: Fault[] = [];
  let context = start;
  for (const [at, step] of steps.entries()) {
    const { kind } = step;
    const { events, outcome } = decideStep(step, input, context);
    if (E.isLeft(outcome)) {
      const faults = from(kind, outcome.left.faults);
      if (outcome.left.code !== 'bad-rows') return E.left({ ...outcome.left, faults });
      const later = steps.slice(at + 1).flatMap((next) => unreadable(next, input, context));
      return refuseFaults(distinct([...faults, ...later]));
    }
    const { rows, changed } = outcome.right;
    files.set(kind, { kind, rows, changed: changed + (files.get(kind)?.changed ?? 0) });
    warnings.push(...from(kind, outcome.right.warnings));
    yield* events;
    if (at + 1 < steps.length) context = contextAfter(context, events);
  }
  return E.right({ files: [...files.values()], warnings: distinct(warnings) });
}

/** A mistyped id must not turn a hire into a change to someone else. */
function alreadyOnRecord(events: readonly NewEvent[], view: View): Fault[] {
  const ids = new Set(events.flatMap(({ subject }) => employeeIdIn(subject) ?? []));
  return [...ids]
    .filter((employeeId) => view.employee(employeeId))
    .map((employeeId) => ({
      file: 'employees',
      column: 'employee_id',
      value: employeeId,
      cause: 'someone on record has this id',
      remedy: 'give a new id; a rehire is a change to the record that is there',
    }));
}

export const hire = command({
  name: 'hire',
  summary: 'Record new employees with their appointments, distributions and anything else, in one commit',
  example: 'hire --employees person.csv --appointments job.csv --distributions pay.csv --reason "New hire"',
  role: 'operator',
  subsystem: 'EU',
  departmental: true,
  parameters: { ...PARAMETERS, employees: sheet('rows as for import employees') },
  listsChanges: () => true,
  *decide(input, context): Decision<Amended> {
    const { events, outcome } = decided(recordKinds(input, context));
    const taken = alreadyOnRecord(events, context.current);
    if (taken.length > 0) return refuseFaults(taken);
    yield* events;
    return outcome;
  },
});

export const amend = command({
  name: 'amend',
  summary: 'Record EDB rows of several kinds in one commit, as for a job change or a rehire',
  example: 'amend --appointments job.csv --distributions pay.csv --reason "Promotion"',
  role: 'operator',
  subsystem: 'EU',
  departmental: true,
  parameters: PARAMETERS,
  listsChanges: () => true,
  decide: recordKinds,
});
