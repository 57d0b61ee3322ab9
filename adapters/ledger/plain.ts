import type { Subject } from '../../domain/records/log/subjects.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';

type Branded = EmployeeId | Subject | Exclude<DecimalText, `${number}`>;

/** A type as the library's users see it: ids, subjects and decimals are plain strings. */
export type Plain<T> = unknown extends T
  ? T
  : T extends Branded
    ? string
    : T extends string | number | boolean | null | undefined
      ? T
      : { [K in keyof T]: Plain<T[K]> };
