import * as t from 'io-ts';

const DECIMAL = /^-?\d+(\.\d+)?$/;
const isDecimalText = (value: unknown): value is string => typeof value === 'string' && DECIMAL.test(value);

/** Money, hours and rates as the log keeps them. */
export const DecimalText = new t.Type<string>(
  'decimal',
  isDecimalText,
  (value, context) => (isDecimalText(value) ? t.success(value) : t.failure(value, context)),
  t.identity,
);

export const literals = <const T extends string>(values: readonly T[]): t.Type<T> =>
  t.keyof(Object.fromEntries(values.map((value) => [value, null]))) as unknown as t.Type<T>;

/** An encrypted value: AES-256-GCM nonce, ciphertext and tag, in base64. */
export const Sealed = t.type({ keyId: t.string, sealed: t.string });
export type Sealed = t.TypeOf<typeof Sealed>;
