import type { JSX } from 'preact';
import { useGlossary } from '../client/codes.js';
import { isDecimal, label, shown } from '../client/format.js';
import { Code, withUnit } from './code.js';
import { type Column, Table } from './table.js';

type Fields = Readonly<Record<string, string | null | undefined>>;

/** Every field that the rows have a value in. `kind` is the kind of file that has those fields. */
export function FieldTable<Row extends object>({
  kind,
  ...props
}: Omit<Parameters<typeof Table<Row>>[0], 'columns'> & { kind?: string | undefined }): JSX.Element {
  const glossary = useGlossary();
  function columnOf(field: string): Column<Row> {
    const valueIn = (row: Row): string | null => (row as Fields)[field] ?? null;
    const readingIn = (row: Row): ReturnType<typeof glossary.readingOf> =>
      glossary.readingOf({ field, kind, gtn: (row as Fields).gtn ?? undefined });
    const values = props.rows.flatMap((row) => valueIn(row) ?? []);
    const [title, sortBy] = [label(field), (row: Row): string => String(valueIn(row) ?? '')];
    const readings = props.rows.map(readingIn);
    if (readings.some(({ codes }) => codes)) {
      // A table's own key has its name in the next column.
      const isNamed = (row: Row): boolean => (row as Fields).name === glossary.meaningOf({ field, kind }, sortBy(row));
      const cell = (row: Row): JSX.Element | string | null =>
        valueIn(row) && !isNamed(row) ? <Code of={valueIn(row)} field={field} kind={kind} /> : valueIn(row);
      return { title, sortBy, cell };
    }
    if (readings.some(({ unit, per }) => per || unit === 'percent' || unit === 'share'))
      return { title, sortBy, right: true, cell: (row) => valueIn(row) && withUnit(sortBy(row), readingIn(row)) };
    const unit = readings[0]?.unit;
    return unit || (values.some(isDecimal) && values.every((value) => /^-?[\d.]+$/.test(value)))
      ? { title, figure: valueIn, ...(unit && { unit: unit === 'hours' ? 'h' : '$' }) }
      : { title, cell: (row) => shown(valueIn(row)) };
  }
  return <Table {...props} columns={[...new Set(props.rows.flatMap(Object.keys))].map(columnOf)} hideBlank />;
}
