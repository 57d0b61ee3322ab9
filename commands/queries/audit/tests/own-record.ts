import type { Entry } from '../../../../domain/records/log/events.js';
import { ACCESS_SUBJECTS, employeeSubject } from '../../../../domain/records/log/subjects.js';
import { EmployeeId } from '../../../../domain/values/codecs.js';
import { groupBy } from '../../../../domain/values/collections.js';
import { occasionsIn } from '../../history.js';
import type { AuditTest } from '../evidence/scope.js';
import { whatChanged } from '../evidence/what-changed.js';

/**
 * Entries on someone's own record that they made or approved, with a token that is tied to it. The name stays theirs
 * after the token is revoked, until it is granted for someone else. A compute pays whoever runs it, and is no finding.
 */
export const ownRecord: AuditTest = {
  *find(scope) {
    const { view } = scope;
    const occasionOf = occasionsIn(view.commits);
    const grants = view.unlimited().narrowed({ asOf: undefined }).entries(ACCESS_SUBJECTS.tokens, ['TokenGranted']);
    const tied = grants.filter(({ data }) => data.employeeId !== undefined);
    const grantOf = (name: string | undefined, position: number): Entry<'TokenGranted'> | undefined =>
      tied.findLast((grant) => grant.data.name === name && grant.position < position);
    const employeeIds = new Set(tied.map(({ data }) => data.employeeId).filter(EmployeeId.is));
    for (const employeeId of [...employeeIds].sort()) {
      const subject = employeeSubject(employeeId);
      const all = scope.wasActive(subject) ? view.entries(subject).filter((entry) => scope.stands(entry)) : [];
      for (const entries of groupBy(all, ({ recordedAt }) => recordedAt).values()) {
        const [first] = entries;
        const { command, approvedBy } = occasionOf(first);
        const grant = [first.actor, approvedBy]
          .map((name) => grantOf(name, first.position))
          .find((each) => each?.data.employeeId === employeeId);
        if (!grant || command === 'compute') continue;
        const { name } = grant.data;
        const did =
          name === first.actor
            ? `ran ${command}${approvedBy ? `, approved by ${approvedBy}` : ''}`
            : `approved ${command}`;
        yield {
          employeeId,
          severity: name === first.actor && approvedBy ? 'low' : 'high',
          detail: `${name}, who is this employee, ${did}: ${whatChanged(entries, scope)}`,
          entries,
          context: view.sees(grant.subject) ? [grant] : [],
        };
      }
    }
  },
};
