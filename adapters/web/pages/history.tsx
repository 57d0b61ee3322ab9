import type { ComponentChildren, JSX } from 'preact';
import type { ChangedRow, HistoryRow } from '../../../commands/queries/history.js';
import { fieldLabel, label, shown } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { at, go, param, to } from '../client/route.js';
import { Badge } from '../parts/badge.js';
import { Check } from '../parts/fields.js';
import { Stamp } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { pageOf, Table } from '../parts/table.js';

/** An entry's plain values in a line. */
export function summaryOf({ type, data }: Pick<HistoryRow, 'type' | 'data'>): string {
  const { fields, action: _, ...rest } = data;
  const { controlNumber: par, payType, periodEnd, net } = data;
  const values = type === 'EmployeePaid' ? { par, payType, periodEnd, net } : { ...rest, ...(fields as object) };
  return Object.entries(values)
    .filter(([, value]) => value === null || typeof value !== 'object')
    .map(([field, value]) => `${label(field)} ${value === null ? 'cleared' : shown(value)}`)
    .join(' · ');
}

/** An entry that replaced values shows them beside the new ones. */
function whatOf(row: ChangedRow): ComponentChildren {
  if (row.changes.every(({ before }) => before === null)) return summaryOf(row);
  return row.changes.map(({ field, before, after }) => (
    <div>
      {fieldLabel(field, row.subject)}: {shown(before ?? '—')} → <b>{shown(after ?? '—')}</b>
    </div>
  ));
}

export function History({ subject }: { subject: string }): JSX.Element {
  const withPay = param('withPay');
  const history = useQuery('history', { id: subject, newestFirst: true, withoutPay: !withPay, ...pageOf('History') });
  return (
    <div class="panel">
      {subject.startsWith('employee:') && (
        <Check label="Show pay and time too" value={withPay} set={(value) => go(at({ withPay: value }))} />
      )}
      <Loaded load={history}>
        {(page) => (
          <Table
            name="History"
            rows={page.rows}
            page={page}
            empty="Nothing had been entered by this time."
            classOf={({ inserted }) => (inserted ? 'marked' : undefined)}
            columns={[
              {
                title: 'Entry',
                cell: ({ type, position, inserted }) => (
                  <>
                    <a href={to(`entries/${position}`)}>{label(type)}</a>{' '}
                    {inserted && <Badge tone="warn">Inserted</Badge>}
                  </>
                ),
              },
              { title: 'What', cell: whatOf, wraps: 'long' },
              { title: 'Entered', cell: ({ enteredAt }) => <Stamp of={enteredAt} /> },
              { title: 'Recorded', cell: ({ recordedAt }) => <Stamp of={recordedAt} /> },
              { title: 'Actor', cell: ({ actor }) => actor },
              { title: 'Reason', cell: ({ reason }) => reason, wraps: true },
            ]}
          />
        )}
      </Loaded>
    </div>
  );
}
