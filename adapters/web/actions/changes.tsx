import type { JSX } from 'preact';
import type { ChangeRow } from '../../../commands/core/changes.js';
import { fieldLabel, shown } from '../client/format.js';
import { Table } from '../parts/table.js';

export function BeforeAndAfter({ changes }: { changes: readonly ChangeRow[] }): JSX.Element {
  const isOfSeveral = new Set(changes.map(({ employeeId }) => employeeId)).size > 1;
  return (
    <div class="sides">
      <Table
        name="Before and after"
        rows={changes}
        fixedOrder
        hideBlank
        columns={[
          { title: 'Employee', cell: ({ employeeId }) => isOfSeveral && employeeId },
          {
            title: 'Field',
            cell: ({ field, employeeId }) => fieldLabel(field, employeeId ? '' : 'table:'),
            wraps: true,
          },
          { title: 'Before', cell: ({ before }) => shown(before ?? '—'), wraps: true },
          { title: 'After', cell: ({ after }) => <b>{shown(after ?? '—')}</b>, wraps: true },
        ]}
      />
    </div>
  );
}
