import { type Form, itemsOf, type ReportField, type ReportRow, text, type Value, valueIn } from './form.js';

export interface Grid {
  readonly columns: readonly (ReportField & { readonly key: string })[];
  readonly rows: Iterable<readonly Value[]>;
}

/**
 * A report as one table, for a spreadsheet. Each item of a list has a row under its own row's. Figures are not
 * repeated on those, so that a column can be summed.
 */
export function gridOf({ fields, lists }: Form, rows: Iterable<ReportRow>): Grid {
  const own = Object.entries(fields).map(([key, field]) => ({ key, ...field }));
  const inLists = Object.entries(
    Object.assign({}, ...Object.values(lists ?? {}).map((list) => list.fields)) as Form['fields'],
  );
  const listed = inLists.map(([key, field]) => ({ key, ...field }));
  function* cells(): Iterable<Value[]> {
    for (const row of rows) {
      const values = own.map(({ key }) => valueIn(row, key));
      yield lists ? [...values, null, ...listed.map(() => null)] : values;
      const naming = values.map((value, at) => (own[at]?.holds === 'money' ? null : value));
      for (const key in lists)
        for (const item of itemsOf(row, key))
          yield [...naming, key, ...listed.map((column) => valueIn(item, column.key))];
    }
  }
  return { columns: lists ? [...own, { key: 'list', ...text('List', 14) }, ...listed] : own, rows: cells() };
}
