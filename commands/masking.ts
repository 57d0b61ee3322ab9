import * as E from 'fp-ts/lib/Either.js';
import { Sealed } from '../domain/codecs.js';
import type { Outcome } from '../domain/refusal.js';
import type { Vault } from './ports.js';

export type Mask = (sealed: Sealed, field: string) => string;

/** For anything that is itself stored, such as a command's result. */
export const maskWhole: Mask = (_, field) => (field === 'ssn' ? '***-**-****' : '********');

/** An SSN shows its last four digits where the key is at hand. */
export const maskWith =
  (vault: Outcome<Vault>): Mask =>
  (sealed, field) => {
    const lastFour = field === 'ssn' && E.isRight(vault) ? vault.right.lastFour(sealed) : undefined;
    return lastFour === undefined ? maskWhole(sealed, field) : `***-**-${lastFour}`;
  };

export const masked = <V>(value: V | Sealed, field: string, mask: Mask): V | string =>
  Sealed.is(value) ? mask(value, field) : value;

export const maskedFields = <V>(fields: Readonly<Record<string, V | Sealed>>, mask: Mask): Record<string, V | string> =>
  Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, masked(value, field, mask)]));
