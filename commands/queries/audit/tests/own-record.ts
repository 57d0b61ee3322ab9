import type { Entry } from '../../../../domain/records/log/events.js';
import { ACCESS_SUBJECTS, employeeSubject } from '../../../../domain/records/log/subjects.js';
import { EmployeeId } from '../../../../domain/values/codecs.js';
import { groupBy } from '../../../../domain/values/collections.js';
import { occasionsIn } from '../../history.js';
import type { AuditTest } from '../evidence/scope.js';
import { whatChanged } from '../evidence/what-changed.js';

/**
 * Someone's entries on their own record, with a token that is tied to it. The name stays theirs after the token is
 * revoked, until it is granted for someone else. A compute pays whoever runs it too, and is no finding.
 */
export const ownRecord: AuditTest = {
  *find(scope) {
    const { view } = scope;
    const occasionOf = occasionsIn(view.commits);
    const grants = view.unlimited().narrowed({ asOf: undefined }).entries(ACCESS_SUBJECTS.tokens, ['TokenGranted']);
    const tied = grants.filter(({ data }) => data.employeeId !== undefined);
    const grantOf = ({ actor, position }: Entry): Entry<'TokenGranted'> | undefined =>
      tied.findLast((grant) => grant.data.name === actor && grant.position < position);
    const employeeIds = new Set(tied.map(({ data }) => data.employeeId).filter(EmployeeId.is));
    for (const employeeId of [...employeeIds].sort()) {
      const subject = employeeSubject(employeeId);
      const own = (scope.wasActive(subject) ? view.entries(subject) : []).filter(
        (entry) =>
          grantOf(entry)?.data.employeeId === employeeId &&
          scope.stands(entry) &&
          occasionOf(entry).command !== 'compute',
      );
      for (const entries of groupBy(own, ({ recordedAt }) => recordedAt).values()) {
        const [first] = entries;
        const grant = grantOf(first);
        yield {
          employeeId,
          severity: 'high',
          detail: `${first.actor}, who is this employee, ran ${occasionOf(first).command}: ${whatChanged(entries, scope)}`,
          entries,
          context: grant && view.sees(grant.subject) ? [grant] : [],
        };
      }
    }
  },
};
