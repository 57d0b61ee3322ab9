import type { Stamps } from '../../../../domain/records/log/events.js';
import { employeeIdOf, type Subject } from '../../../../domain/records/log/subjects.js';
import { isPayable } from '../../../../domain/records/pay/payments.js';
import { later } from '../../../../domain/values/collections.js';
import type { LogRecord } from '../../../core/ports.js';
import type { Paid } from '../../../core/readers/pays.js';
import { entryOf } from '../../../core/records.js';
import { occasionsIn } from '../../history.js';
import type { AuditTest, Scope } from '../evidence/scope.js';

const stampsOf = ({ position, subject, enteredAt, recordedAt, actor }: LogRecord): Stamps => ({
  position,
  subject,
  enteredAt,
  recordedAt,
  actor,
});

/** The first pay that whoever entered an account made after it, unless both are before the times asked for. */
function payAfter({ subject, actor, position, enteredAt }: Stamps, scope: Scope): Paid | undefined {
  const { auditReader, view } = scope.context;
  const next = (after: number): LogRecord | undefined =>
    auditReader.nextRecordBy(subject, 'EmployeePaid', actor, after, view.cut);
  for (let record = next(position); record; record = next(record.position)) {
    if (!scope.stands(record)) continue;
    if (later(enteredAt, record.enteredAt) <= (scope.between.from ?? '')) return undefined;
    const paid = entryOf(record) as Paid;
    if (isPayable(paid.data)) return paid;
  }
  return undefined;
}

/** One actor hired someone, entered the account, be it the first, and then paid: all that a made-up employee takes. */
export const oneHand: AuditTest = {
  *find(scope) {
    const occasionOf = occasionsIn(scope.view.commits);
    const hires = new Map<Subject, Stamps>();
    const accounts = new Map<Subject, Stamps[]>();
    const holding = { anyOf: ['"account"', '"routing"'], unless: ['EmployeeHired'] };
    for (const record of scope.recorded({ types: ['EmployeeHired', 'BankAccountSet'], holding }))
      if (record.type === 'EmployeeHired') hires.set(record.subject, stampsOf(record));
      else if (hires.get(record.subject)?.actor === record.actor)
        accounts.set(record.subject, [...(accounts.get(record.subject) ?? []), stampsOf(record)]);
    for (const subject of [...accounts.keys()].sort()) {
      const steps = (accounts.get(subject) ?? []).flatMap((account) => {
        const paid = payAfter(account, scope);
        return paid ? { account, paid } : [];
      });
      const step = steps.findLast(
        ({ account, paid }) => scope.covers(account.enteredAt) || scope.covers(paid.enteredAt),
      );
      const hire = hires.get(subject);
      if (!step || !hire) continue;
      const { account, paid } = step;
      const [hired, set] = [hire, account].map(({ enteredAt }) => scope.context.dayOf(enteredAt));
      const approver = occasionOf(hire).approvedBy ?? occasionOf(account).approvedBy;
      yield {
        employeeId: employeeIdOf(subject),
        severity: approver ? 'low' : 'high',
        detail: `${hire.actor} hired on ${hired}, entered the account on ${set} and paid PAR ${paid.data.controlNumber} (net ${paid.data.net}, dated ${paid.data.checkDate})${approver ? `; ${approver} approved a step` : ''}`,
        entries: [account, paid],
        context: [hire],
      };
    }
  },
};
