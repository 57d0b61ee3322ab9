/** A header of field names in capitals, and a record for each row. */
export function* tabulated<Row extends object>(
  rows: readonly Row[],
  fields: readonly (keyof Row & string)[],
): Iterable<readonly string[]> {
  yield fields.map((field) => field.replace(/[A-Z]/g, ' $&').toUpperCase());
  for (const row of rows) yield fields.map((field) => String(row[field] ?? ''));
}
