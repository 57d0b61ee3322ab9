import * as E from 'fp-ts/lib/Either.js';
import type { Caller } from '../../domain/records/access/grants.js';
import { Sealed } from '../../domain/values/codecs.js';
import type { Outcome } from '../../domain/values/refusal.js';
import type { Vault } from './ports.js';

export type Mask = (sealed: Sealed, field: string) => string;

const isSsn = (field: string): boolean => /(^|\.)ssn$/.test(field);
/** The last four of a shorter account number would be most of it. */
const SHORTEST_SHOWN = 8;

/** For anything that is itself stored, such as a command's result. */
export const maskWhole: Mask = (_, field) => (isSsn(field) ? '***-**-****' : '********');

/** An SSN or an account number shows its last four digits where the key is at hand. */
export const maskWith =
  (vault: Outcome<Vault>): Mask =>
  (sealed, field) => {
    const shows = (isSsn(field) || /^(bankAccount\.)?account$/.test(field)) && E.isRight(vault);
    const plain = (shows && vault.right.open(sealed)) || '';
    const whole = maskWhole(sealed, field);
    return plain.length < SHORTEST_SHOWN ? whole : whole.slice(0, -4) + plain.slice(-4);
  };

export const masked = <V>(value: V | Sealed, field: string, mask: Mask): V | string =>
  Sealed.is(value) ? mask(value, field) : value;

export const maskedFields = <V>(fields: Readonly<Record<string, V | Sealed>>, mask: Mask): Record<string, V | string> =>
  Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, masked(value, field, mask)]));

/** A hold's cause can name the employee who shares an SSN or an account, whom a department may not know of. */
export const causeFor = (caller: Caller | undefined, cause: string): string =>
  caller?.departments ? cause.replace(/\bemployee \d{9}(, \d{9})*( and others)?/g, 'someone else') : cause;
