import * as E from 'fp-ts/lib/Either.js';
import type { Grant } from '../../domain/records/access/grants.js';
import { type Caller, includesRole, type Role } from '../../domain/records/access/grants.js';
import { SUBSYSTEMS, type Subsystem } from '../../domain/records/access/subsystems.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { ACCESS_SUBJECTS, employeeIdIn, isTableSubject } from '../../domain/records/log/subjects.js';
import { memoized } from '../../domain/values/collections.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { disabledSubsystems, grants } from '../../projections/access.js';
import type { Connection } from './connection.js';
import type { Sight, View } from './view.js';

export interface Requirement {
  readonly role: Role;
  /** PPS's code for the subsystem that does the work. Null for what must answer whatever is switched off. */
  readonly subsystem: Subsystem | null;
  /** Narrower subsystems that must be on as well. */
  readonly also?: readonly Subsystem[];
  /** A department's operator may do it, and is then held to the department's own people. */
  readonly departmental?: boolean;
}

export function checkRole({ role, departments }: Caller, needed: Role, departmental = false): Outcome<void> {
  if (!includesRole(role, needed))
    return refuse('forbidden', `this needs the role ${needed}, and the token has ${role}`, 'ask an admin for one');
  const isCampusWork = needed === 'admin' || (needed === 'operator' && !departmental);
  return departments && isCampusWork ? refuseLimited() : E.right(undefined);
}

export const refuseLimited = (): Outcome<never> =>
  refuse('forbidden', 'this covers the whole campus, and the token is limited to departments', 'use one that is not');

function subsystemsFor({ departments }: Caller, { role, subsystem, also = [] }: Requirement): Subsystem[] {
  if (subsystem === null) return [];
  const history: Subsystem[] = subsystem === 'HD' ? ['EH'] : [];
  const departmental: Subsystem[] = departments && role === 'auditor' ? ['DP'] : [];
  return [subsystem, ...also, ...history, ...departmental];
}

/** Without a caller the request is local: whoever holds the ledger's folder may do anything. */
export function permit(caller: Caller | undefined, requirement: Requirement, now: View): Outcome<void> {
  if (!caller) return E.right(undefined);
  const allowed = checkRole(caller, requirement.role, requirement.departmental);
  if (E.isLeft(allowed) || requirement.subsystem === null) return allowed;
  const disabled = now.state<readonly string[]>(disabledSubsystems, ACCESS_SUBJECTS.subsystems);
  const off = subsystemsFor(caller, requirement).find((code) => disabled.includes(code));
  return off
    ? refuse(
        'subsystem-disabled',
        `subsystem ${off} (${SUBSYSTEMS[off]}) is disabled`,
        'try again when an admin has enabled it',
      )
    : allowed;
}

/** A limited caller sees the control tables, and all the history of those now in the departments. */
export function sightOf(caller: Caller | undefined, now: View): Sight | undefined {
  const departments = caller?.departments;
  if (!departments) return undefined;
  return memoized((subject: Subject) => {
    const employeeId = employeeIdIn(subject);
    if (employeeId === undefined) return isTableSubject(subject);
    return departments.includes(now.employee(employeeId)?.elements.homeDept ?? '');
  });
}

export const SYSTEM_PREFIX = 'os:';

/** A user of the operating system who has a token's name is marked, so that neither can pass for the other. */
export const actorOf = ({ caller, actor }: Pick<Connection, 'caller' | 'actor'>, now: View): string =>
  !caller && now.state<readonly Grant[]>(grants, ACCESS_SUBJECTS.tokens).some(({ name }) => name === actor)
    ? `${SYSTEM_PREFIX}${actor}`
    : actor;
