import * as E from 'fp-ts/lib/Either.js';
import {
  IDLE_SUBSYSTEMS,
  SUBSYSTEM_CODES,
  SUBSYSTEMS,
  type Subsystem,
  type Switches,
} from '../../domain/records/access/subsystems.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import { refuse } from '../../domain/values/refusal.js';
import { disabledSubsystems } from '../../projections/access.js';
import { type Command, type CommandContext, type Decision, type Listing, query } from '../core/declarations.js';
import { choice, optional, positional, toggle } from '../core/parameters.js';
import type { View } from '../core/view.js';

export interface SubsystemRow {
  readonly subsystem: Subsystem;
  readonly name: string;
  readonly enabled: boolean;
}

function subsystemsIn(view: View): SubsystemRow[] {
  const disabled = view.state<readonly string[]>(disabledSubsystems, ACCESS_SUBJECTS.subsystems);
  return SUBSYSTEM_CODES.map((code) => ({
    subsystem: code,
    name: SUBSYSTEMS[code],
    enabled: !disabled.includes(code),
  }));
}

/** Lists those that change. */
export function* decideSwitches(switches: Switches, { current }: CommandContext): Decision<Listing<SubsystemRow>> {
  const lines = subsystemsIn(current)
    .filter(({ subsystem, enabled }) => switches.get(subsystem) === !enabled)
    .map((row) => ({ ...row, enabled: !row.enabled }));
  for (const { subsystem, enabled } of lines)
    yield { subject: ACCESS_SUBJECTS.subsystems, type: 'SubsystemSwitched', data: { subsystem, enabled } };
  // Switching them all names none.
  const named = switches.size < SUBSYSTEM_CODES.length ? [...switches.keys()] : [];
  const warnings = named
    .filter((code) => IDLE_SUBSYSTEMS.includes(code))
    .map((code) => ({
      cause: `subsystem ${code} (${SUBSYSTEMS[code]}) covers nothing in the ledger`,
      remedy: 'none: the switch is recorded, and stops no request',
    }));
  return E.right({ lines, warnings });
}

const PARAMETERS = {
  subsystem: positional(optional(choice('CODE', 'the subsystem', SUBSYSTEM_CODES))),
  all: toggle('every subsystem'),
};

const switching = (verb: 'enable' | 'disable', summary: string): Command<typeof PARAMETERS, Listing<SubsystemRow>> => ({
  name: `subsystem ${verb}`,
  summary,
  example: `subsystem ${verb} EU --reason "year-end close"`,
  role: 'admin',
  subsystem: null,
  parameters: PARAMETERS,
  *decide({ subsystem, all = false }, context) {
    if (all === (subsystem !== undefined))
      return refuse('usage', `it is not clear what to ${verb}`, 'give a code or --all');
    const codes = subsystem ? [subsystem] : SUBSYSTEM_CODES;
    return yield* decideSwitches(new Map(codes.map((code) => [code, verb === 'enable'])), context);
  },
});

export const disableSubsystem = switching('disable', "Switch a subsystem's routes off (UCSSIMNT)");
export const enableSubsystem = switching('enable', "Switch a subsystem's routes on again (UCSSIMNT)");

export const showSubsystems = query({
  name: 'show subsystems',
  summary: 'Which subsystems of the service are switched on',
  example: 'show subsystems',
  role: 'auditor',
  subsystem: null,
  parameters: {},
  ask: (_, { view }) => E.right(subsystemsIn(view.unlimited())),
});
