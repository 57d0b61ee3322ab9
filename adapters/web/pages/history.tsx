import type { ComponentChildren, JSX } from 'preact';
import type { ChangedRow, HistoryRow } from '../../../commands/queries/history.js';
import { byWhom } from '../../../domain/values/fields/words.js';
import { label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { at, go, param, to } from '../client/route.js';
import { Badge } from '../parts/badge.js';
import { FieldName, FieldValue, Value } from '../parts/code.js';
import { Check } from '../parts/fields.js';
import { Stamp } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { pageOf, Table } from '../parts/table.js';

/** The kind of file whose columns an event's fields are. */
const KINDS: Readonly<Record<string, string>> = {
  EmployeeHired: 'employees',
  EmployeeChanged: 'employees',
  AppointmentSet: 'appointments',
  DistributionSet: 'distributions',
  DeductionSet: 'deductions',
  AbsenceSet: 'absences',
  OrderSet: 'orders',
  DependentSet: 'dependents',
  CoverageSet: 'coverage',
  TransactionEntered: 'time',
};

/** An entry's plain values in a line. */
export function summaryOf({ type, data, subject }: Pick<HistoryRow, 'type' | 'data' | 'subject'>): JSX.Element[] {
  const { fields, action: _, ...rest } = data;
  const { controlNumber: par, payType, periodEnd, net, gtn } = data;
  const values = type === 'EmployeePaid' ? { par, payType, periodEnd, net } : { ...rest, ...(fields as object) };
  const kind = KINDS[type] ?? /^table:(.*)/.exec(subject)?.[1];
  return Object.entries(values)
    .filter(([, value]) => value === null || typeof value !== 'object')
    .map(([field, value], at) => (
      <>
        {at > 0 && ' · '}
        {label(field)}{' '}
        {value === null ? 'cleared' : <Value of={value} kind={kind} field={field} gtn={gtn as string | undefined} />}
      </>
    ));
}

/** An entry is backdated by its stamp, or by dates that reach into periods already paid. */
export const Backdated = ({
  enteredAt,
  recordedAt,
  data,
}: Pick<HistoryRow, 'enteredAt' | 'recordedAt' | 'data'>): JSX.Element | null =>
  data.retroFrom ? (
    <Badge tone="warn">Backdated to {String(data.retroFrom)}</Badge>
  ) : enteredAt < recordedAt && enteredAt > '1971' ? (
    <Badge>Backdated</Badge>
  ) : null;

/** An entry that replaced values shows them beside the new ones. */
function oldAndNew(row: ChangedRow): ComponentChildren {
  if (row.changes.every(({ before }) => before === null)) return null;
  return row.changes.map(({ field, before, after }) => (
    <div>
      <FieldName of={field} subject={row.subject} />: <FieldValue of={before} path={field} subject={row.subject} /> →{' '}
      <b>
        <FieldValue of={after} path={field} subject={row.subject} />
      </b>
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
              { title: 'What', cell: (row) => oldAndNew(row) ?? summaryOf(row), wraps: 'long' },
              { title: 'Entered', cell: ({ enteredAt }) => <Stamp of={enteredAt} /> },
              {
                title: 'Recorded',
                cell: (row) => (
                  <>
                    <Stamp of={row.recordedAt} /> <Backdated {...row} />
                  </>
                ),
                wraps: true,
              },
              { title: 'Actor', cell: byWhom, wraps: true },

              { title: 'Reason', cell: ({ reason }) => reason, wraps: true },
            ]}
          />
        )}
      </Loaded>
    </div>
  );
}
