import * as t from 'io-ts';

/** The codec of a branded string. */
export function branded<T extends string>(name: string, shape: RegExp): t.Type<T, string> {
  const is = (value: unknown): value is T => typeof value === 'string' && shape.test(value);
  return new t.Type<T, string>(
    name,
    is,
    (value, context) => (is(value) ? t.success(value) : t.failure(value, context)),
    t.identity,
  );
}

/** Money, hours and rates as the log keeps them. A numeral in the source is one too. */
export type DecimalText = (string & { readonly decimalText: true }) | `${number}`;
export const DecimalText = branded<DecimalText>('decimal', /^-?\d+(\.\d+)?$/);

export type EmployeeId = string & { readonly employeeId: true };
export const EmployeeId = branded<EmployeeId>('employee id', /^\d{9}$/);

export const nullableText = t.union([t.string, t.null]);

export const literals = <const T extends string>(values: readonly T[]): t.Type<T> =>
  t.keyof(Object.fromEntries(values.map((value) => [value, null]))) as unknown as t.Type<T>;

/** An encrypted value: AES-256-GCM nonce, ciphertext and tag, in base64. */
export const Sealed = t.intersection([
  t.type({ keyId: t.string, sealed: t.string }),
  /** A keyed digest, the same for equal values. Earlier releases wrote none. */
  t.partial({ match: t.string }),
]);
export type Sealed = t.TypeOf<typeof Sealed>;
