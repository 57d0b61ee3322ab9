import type { Entry } from '../domain/records/log/events.js';
import { Sealed } from '../domain/values/codecs.js';
import type { Projection } from './projection.js';

export type IndexedSecret = 'ssn' | 'account';

const TYPES = ['EmployeeHired', 'EmployeeChanged', 'BankAccountSet'] as const;

/** Without a match, the part of all those that were sealed before there were matches. */
export const indexPart = (secret: IndexedSecret, match = ''): string => `${secret}:${match}`;

function secretIn({ type, data }: Entry<(typeof TYPES)[number]>): [IndexedSecret, Sealed] | undefined {
  const secret = type === 'BankAccountSet' ? 'account' : 'ssn';
  const value = data.fields[secret];
  return Sealed.is(value) ? [secret, value] : undefined;
}

/**
 * Who has ever had an SSN or an account number, by its keyed digest. The state is the latest value that has no such
 * digest, which has to be opened, and otherwise `true`.
 */
export const secretIndex: Projection<Sealed | boolean, (typeof TYPES)[number]> = {
  name: 'secret-index',
  version: 1,
  types: TYPES,
  initial: false,
  partsOf(entry) {
    const found = secretIn(entry);
    return found ? [indexPart(found[0], found[1].match)] : [];
  },
  fold(_, entry) {
    const sealed = secretIn(entry)?.[1];
    return sealed && sealed.match === undefined ? sealed : true;
  },
};
