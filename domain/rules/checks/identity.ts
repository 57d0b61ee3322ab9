import type { Employee } from '../../records/employee/record.js';
import { CHECKS } from '../../records/tables/findings.js';
import type { Raise } from './rates.js';

/** As statements and other systems print it: XXXXXX0418. */
export const isMaskedAccount = (account: string | undefined): boolean => account?.includes('XXX') === true;

const givenName = (name: string): string | undefined =>
  /\p{L}+/u.exec(name.slice(name.indexOf(',') + 1).toUpperCase())?.[0];

/** One of these facts changes with a marriage or a correction. Two at once are more likely another person. */
export function checkSamePerson(before: Employee, after: Employee, givesSsn: boolean, raise: Raise): void {
  const [was, now] = [before.elements, after.elements];
  const keepsSsn = was.ssn?.sealed === now.ssn?.sealed;
  if (givesSsn && keepsSsn) return;
  const isRenamed = was.name !== now.name;
  // A blank that is filled in tells nothing, unless the given name is another too.
  const differs = (old: string | undefined, given: string | undefined): boolean =>
    given !== undefined && old !== given && (old !== undefined || givenName(was.name) !== givenName(now.name));
  const changed = [
    isRenamed && 'name',
    differs(was.ssn?.sealed, now.ssn?.sealed) && 'SSN',
    differs(was.birthDate, now.birthDate) && 'birth date',
    isRenamed && was.hireDate !== now.hireDate && 'hire date',
  ].filter(Boolean);
  if (changed.length < 2) return;
  const kept = before.bankAccount ? 'bank account, jobs and balances' : 'jobs and balances';
  raise(
    CHECKS.idInUse,
    `the id belongs to ${was.name}, whose ${changed.join(' and ')} change together; ${now.name} keeps their ${kept}`,
    'if this is a new hire, undo the import and give an id that is free',
  );
}
