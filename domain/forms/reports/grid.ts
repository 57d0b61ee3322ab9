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
  const placed = Object.entries(lists ?? {}).map(([list, { fields: its }]) => ({
    list,
    places: listed.flatMap(({ key }, at) => (key in its ? { key, at: own.length + 1 + at } : [])),
  }));
  const blanks = listed.map(() => null);
  function* cells(): Iterable<Value[]> {
    for (const row of rows) {
      const values = own.map(({ key }) => valueIn(row, key));
      yield lists ? values.concat(null, blanks) : values;
      const naming = values.map((value, at) => (own[at]?.holds === 'money' ? null : value)).concat(null, blanks);
      for (const { list, places } of placed)
        for (const item of itemsOf(row, list)) {
          const line = naming.slice();
          line[own.length] = list;
          for (const { key, at } of places) line[at] = valueIn(item, key);
          yield line;
        }
    }
  }
  return { columns: lists ? [...own, { key: 'list', ...text('List', 14) }, ...listed] : own, rows: cells() };
}

/** Most cells repeat the one above, and those are not written again. */
export function repeating(write: (cell: Value, column: number) => string): typeof write {
  const [above, written]: [Value[], string[]] = [[], []];
  return (cell, column) => {
    if (cell !== above[column]) {
      above[column] = cell;
      written[column] = write(cell, column);
    }
    return written[column] as string;
  };
}
