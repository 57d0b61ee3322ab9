import * as E from 'fp-ts/lib/Either.js';
import { type Caller, type Grant, ROLES } from '../../domain/records/access/grants.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import { addDays } from '../../domain/values/calendar/dates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { departmentCode } from '../../domain/values/fields/codes.js';
import { textual } from '../../domain/values/fields/columns.js';
import { complain, type Outcome, refuse } from '../../domain/values/refusal.js';
import { grants } from '../../projections/access.js';
import type { CommandContext } from '../core/declarations.js';
import {
  command,
  type Decision,
  entryDateOf,
  query,
  type Result,
  readTime,
  refuseUnknownEmployee,
} from '../core/declarations.js';
import { choice, employee, list, optional, positional, time, value } from '../core/parameters.js';
import { SYSTEM_PREFIX } from '../core/permission.js';
import type { View } from '../core/view.js';

export const TOKEN_PREFIX = 'plt_';
const DAYS_VALID = 90;
const subject = ACCESS_SUBJECTS.tokens;

/** It has no colon, so it cannot pass for the actor of an OIDC token. */
const NAME = positional(
  value(
    'NAME',
    'the name of the token, which is the actor on what it records',
    textual('a name', (cell) =>
      /^[A-Za-z0-9][\w.@-]{0,63}$/.test(cell)
        ? E.right(cell)
        : complain('not a token name', 'use up to 64 letters, digits and . _ @ -'),
    ),
  ),
);

const grantsIn = (view: View): readonly Grant[] => view.state<readonly Grant[]>(grants, subject);

/** Whoever has recorded anything, or is recording this, without a token of that name. */
function isSystemUser(name: string, { current, position, caller, actor }: CommandContext): boolean {
  const isSame = (other: string): boolean => other.replace(SYSTEM_PREFIX, '').toLowerCase() === name.toLowerCase();
  if (!caller && isSame(actor)) return true;
  const tokens = new Set(current.entries(subject, ['TokenGranted']).map(({ data }) => data.name));
  for (const closing of current.commits.closingsBack(position))
    if (isSame(closing.actor) && !tokens.has(closing.actor)) return true;
  return false;
}

export type TokenRow = Omit<Grant, 'hash'>;

export interface TokenCreated extends Result, TokenRow {
  /** Only the run that records it has it: it is not in the log. */
  readonly token?: string;
}

export const createToken = command({
  name: 'token create',
  summary: 'Grant access to the service, and print the token this once',
  example: 'token create nightly-job --role operator',
  role: 'admin',
  subsystem: null,
  parameters: {
    name: NAME,
    role: choice('ROLE', 'what it may do', ROLES),
    department: optional(list(value('DEPT', 'let it see only these home departments', departmentCode))),
    employee: optional(employee('the employee who holds it, so that changes to their own record show')),
    expires: optional(time(`when it stops working (default: after ${DAYS_VALID} days)`)),
  },
  unrecorded: ['token'],
  *decide({ name, role, department, employee: employeeId, expires }, context): Decision<TokenCreated> {
    const { current, recordedAt, settings, vault } = context;
    const until = readTime('--expires', expires ?? addDays(entryDateOf(context), DAYS_VALID), settings.timeZone);
    if (E.isLeft(until)) return until;
    if (until.right <= recordedAt) return refuse('bad-value', 'the token would have expired', 'give a later --expires');
    if (grantsIn(current).some((grant) => grant.name === name && grant.expiresAt > recordedAt))
      return refuse('bad-value', `there is already a token ${name}`, 'revoke it first, or choose another name');
    if (isSystemUser(name, context))
      return refuse(
        'bad-value',
        `${name} is a user of the operating system, and the two could not be told apart in the history`,
        'choose another name',
      );
    if (employeeId && !current.employee(employeeId)) return refuseUnknownEmployee(employeeId);
    if (department && (role === 'admin' || department.length === 0))
      return refuse('bad-value', 'a limit needs departments, and a role other than admin', 'leave out --department');
    const unknown = department?.find((code) => !current.tables('departments').has(code));
    if (unknown) return refuse('not-found', `there is no department ${unknown}`, 'show table departments lists them');
    const token = `${TOKEN_PREFIX}${vault.newSecret()}`;
    const row = {
      name,
      role,
      departments: department ? [...department] : null,
      expiresAt: until.right,
      ...(employeeId && { employeeId }),
    };
    yield { subject, type: 'TokenGranted', data: { ...row, hash: context.sha256(token) } };
    return E.right({ ...row, token, warnings: [] });
  },
});

export const revokeToken = command({
  name: 'token revoke',
  summary: 'End a token at once, and any feed that it has open',
  example: 'token revoke nightly-job --reason "job retired"',
  role: 'admin',
  subsystem: null,
  parameters: { name: NAME },
  *decide({ name }, { current }): Decision<Result & { readonly name: string }> {
    if (grantsIn(current).some((grant) => grant.name === name)) yield { subject, type: 'TokenRevoked', data: { name } };
    else if (!current.entries(subject, ['TokenRevoked']).some(({ data }) => data.name === name))
      return refuse('not-found', `there is no token ${name}`, 'token list shows them');
    return E.right({ name, warnings: [] });
  },
});

export const listTokens = query({
  name: 'token list',
  summary: 'The tokens that have not been revoked',
  example: 'token list',
  role: 'admin',
  subsystem: null,
  parameters: {},
  ask: (_, { view }) => E.right(grantsIn(view).map(({ hash: _hash, ...row }): TokenRow => row)),
});

export function holderOf(hash: string, view: View, now: Instant): Outcome<Caller> {
  const grant = grantsIn(view).find((each) => each.hash === hash);
  if (grant && grant.expiresAt > now)
    return E.right({
      name: grant.name,
      role: grant.role,
      departments: grant.departments,
      employeeId: grant.employeeId,
    });
  return refuse('unauthenticated', grant ? 'the token has expired' : 'the token is unknown or revoked', 'get another');
}
