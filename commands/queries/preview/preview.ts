import * as E from 'fp-ts/lib/Either.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { type Fault, type Outcome, refuse } from '../../../domain/values/refusal.js';
import type { Changes } from '../../core/changes.js';
import { type Command, query, type Rehearsal, type Result, refuseUnknownEmployee } from '../../core/declarations.js';
import {
  choice,
  employee,
  flagOf,
  type Input,
  isoDate,
  list,
  optional,
  type ParameterSet,
  positional,
} from '../../core/parameters.js';
import { WRITE_PARAMETERS } from '../../core/request.js';
import { IMPORT_KINDS, importFile } from '../../imports/import-file.js';
import { amend, hire, KIND_FILES } from '../../imports/several-kinds.js';
import { type PayEffect, payEffects } from './effects.js';

export interface Preview extends Changes {
  /** How many events the change would record. */
  readonly events: number;
  readonly warnings: readonly Fault[];
  /** For each employee whom it changes, or who is asked for. */
  readonly pay: readonly PayEffect[];
}

/** Every period of theirs is paid twice in memory. */
const MOST_PRICED = 500;

const { dryRun: _, ...WRITE_OPTIONS } = WRITE_PARAMETERS;

const PARAMETERS = {
  ...importFile.parameters,
  kind: positional(
    optional(choice('KIND', 'hire, amend, or the kind of file to import', ['hire', 'amend', ...IMPORT_KINDS])),
  ),
  file: optional(importFile.parameters.file),
  ...KIND_FILES,
  ...WRITE_OPTIONS,
  employee: optional(list(employee(`show the pay of these (default: the first ${MOST_PRICED} whom it changes)`))),
  through: optional(isoDate('also the checks after the next, through the period that holds this day; a year at most')),
};

type Recording = Command<ParameterSet, Result & Partial<Changes>>;

type Given = Input<typeof PARAMETERS>;

const nameOf = (parameter: string): string => (parameter === 'file' ? 'FILE' : flagOf(parameter));

/** Runs the command that would record the change, under the caller's own role and limits. */
function rehearse(
  { kind, employee: chosen, through: _through, ...given }: Given,
  ledger: Rehearsal,
): Outcome<{ result: Result & Partial<Changes> & { events: number }; after: Rehearsal }> {
  const named = Object.keys(given).filter((name) => name in PARAMETERS);
  if (kind === undefined)
    return chosen && named.length === 0
      ? E.right({ result: { events: 0, warnings: [] }, after: ledger })
      : refuse('usage', 'KIND is missing', 'give a kind with its rows, or --employee alone for pay as things stand');
  const command: Recording = kind === 'hire' ? hire : kind === 'amend' ? amend : importFile;
  const input: Input<ParameterSet> = command === importFile ? { kind, ...given } : given;
  const takes: ParameterSet = { ...command.parameters, ...WRITE_OPTIONS };
  const stray = named.find((name) => !(name in takes));
  if (stray) return refuse('usage', `${nameOf(stray)} does not go with ${kind}`, 'leave it out');
  const [missing, parameter] = Object.entries(takes).find(([name, each]) => !each.optional && !input[name]) ?? [];
  return missing
    ? refuse('usage', `${nameOf(missing)} is missing`, `give ${parameter?.describe}`)
    : ledger.run(command, input);
}

export const preview = query({
  name: 'preview',
  summary: 'What a hire, an amendment or an import would change, and do to the next check and to retro',
  example: 'preview --employee 900000012',
  role: 'auditor',
  subsystem: 'PI',
  parameters: PARAMETERS,
  ask(given, { view, today, rehearsal }) {
    const head = view.log.lastRecord()?.position;
    if (view.cut.asOf !== undefined || (view.cut.knownAt ?? head) !== head)
      return refuse('usage', 'a change can be previewed only on the ledger as it is now', 'give no earlier time');
    const without = rehearsal();
    const ran = rehearse(given, without);
    if (E.isLeft(ran)) return ran;
    const { result, after } = ran.right;
    const { changes = [], hires = [], events } = result;
    const changed = [...new Set(changes.flatMap(({ employeeId }): EmployeeId | [] => employeeId ?? []))];
    const unknown = given.employee?.find((employeeId) => !changed.includes(employeeId) && !view.employee(employeeId));
    if (unknown) return refuseUnknownEmployee(unknown);
    const wanted = given.employee ? [...new Set(given.employee)] : changed;
    const warnings = [...result.warnings];
    if (wanted.length > MOST_PRICED)
      warnings.push({
        cause: `pay is shown for the first ${MOST_PRICED} of ${wanted.length} employees`,
        remedy: 'name others with --employee',
      });
    const pay = payEffects(wanted.slice(0, MOST_PRICED), { without, with: after }, today(), given.through);
    return E.right<never, Preview[]>([{ events, changes, hires, warnings, pay }]);
  },
});
