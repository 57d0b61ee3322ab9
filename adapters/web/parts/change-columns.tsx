import type { ChangeRow } from '../../../commands/core/changes.js';
import { FieldName, FieldValue } from './code.js';
import type { Column } from './table.js';

interface Shown {
  /** Whose fields they are, where that may be a table. */
  readonly subject?: string;
  readonly titles?: readonly [before: string, after: string] | undefined;
  /** The new value is in bold. */
  readonly bold?: true;
}

type Change = Pick<ChangeRow, 'field' | 'before' | 'after'>;

/** A changed field, with what it held before and after. */
export const changeColumns = ({ subject, titles = ['Before', 'After'], bold }: Shown = {}): Column<Change>[] => [
  { title: 'Field', cell: ({ field }) => <FieldName of={field} subject={subject} />, wraps: true },
  {
    title: titles[0],
    cell: ({ field, before }) => <FieldValue of={before} path={field} subject={subject} />,
    wraps: true,
  },
  {
    title: titles[1],
    cell({ field, after }) {
      const value = <FieldValue of={after} path={field} subject={subject} />;
      return bold ? <b>{value}</b> : value;
    },
    wraps: true,
  },
];
