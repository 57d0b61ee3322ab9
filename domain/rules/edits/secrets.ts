import { Sealed } from '../../values/codecs.js';
import { derived } from '../../values/collections.js';
import { type Columns, listed } from '../../values/fields/columns.js';
import { changesTo } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import type { Secrets } from './maintenance.js';

/** A secret that is given again is no change, though it would seal differently. */
export const changesBesideSecrets = (stored: object, values: Patch, secrets: Secrets): Patch =>
  changesTo(stored as Readonly<Record<string, unknown>>, values, (old, given) =>
    given !== null && Sealed.is(old) ? secrets.matches(old, given) : old === given,
  );

export const secretFieldsOf = derived((columns: Columns) =>
  listed(columns).flatMap(({ column, field }) => (column.secret ? field : [])),
);

export function withSecretsSealed(
  changes: Patch,
  columns: Columns,
  secrets: Secrets,
): Record<string, string | Sealed | null> {
  const sealed: Record<string, string | Sealed | null> = { ...changes };
  for (const field of secretFieldsOf(columns)) {
    const value = changes[field];
    if (typeof value === 'string') sealed[field] = secrets.seal(value);
  }
  return sealed;
}
