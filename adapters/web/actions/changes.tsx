import type { JSX } from 'preact';
import type { ChangeRow } from '../../../commands/core/changes.js';
import { FieldName, FieldValue } from '../parts/code.js';
import { Table } from '../parts/table.js';

const subjectOf = ({ employeeId }: ChangeRow): string => (employeeId ? '' : 'table:');

export function BeforeAndAfter({ changes }: { changes: readonly ChangeRow[] }): JSX.Element {
  const isOfSeveral = new Set(changes.map(({ employeeId }) => employeeId)).size > 1;
  const side = (row: ChangeRow, of: string | null): JSX.Element => (
    <FieldValue of={of} path={row.field} subject={subjectOf(row)} />
  );
  return (
    <div class="sides">
      <Table
        name="Before and after"
        rows={changes}
        fixedOrder
        hideBlank
        columns={[
          { title: 'Employee', cell: ({ employeeId }) => isOfSeveral && employeeId },
          { title: 'Field', cell: (row) => <FieldName of={row.field} subject={subjectOf(row)} />, wraps: true },
          { title: 'Before', cell: (row) => side(row, row.before), wraps: true },
          { title: 'After', cell: (row) => <b>{side(row, row.after)}</b>, wraps: true },
        ]}
      />
    </div>
  );
}
