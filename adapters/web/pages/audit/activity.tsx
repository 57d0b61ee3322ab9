import type { JSX } from 'preact';
import { byWhom } from '../../../../domain/values/fields/words.js';
import { fieldLabel, shown } from '../../client/format.js';
import { useQuery } from '../../client/loading.js';
import { type Params, to } from '../../client/route.js';
import { Badge } from '../../parts/badge.js';
import { Check, DateAndTime, Field, Form } from '../../parts/fields.js';
import { pageOfSubject, Stamp } from '../../parts/layout.js';
import { SaveRows } from '../../parts/save-rows.js';
import { Loaded } from '../../parts/states.js';
import { pageOf, Table } from '../../parts/table.js';
import { useFilters } from './filters.js';

/** What `activity` gives for these options, a page at a time. */
function Changes({ asked, empty }: { asked: Params; empty: string }): JSX.Element {
  const changes = useQuery('activity', { ...asked, ...pageOf('Activity') });
  return (
    <Loaded load={changes}>
      {(page) => (
        <>
          <Table
            name="Activity"
            rows={page.rows}
            page={page}
            empty={empty}
            columns={[
              {
                title: 'Recorded',
                sortBy: ({ recordedAt }) => recordedAt,
                cell: ({ position, enteredAt, recordedAt, undoneBy }) => (
                  <>
                    <a href={to(`entries/${position}`)}>
                      <Stamp of={recordedAt} />
                    </a>{' '}
                    {enteredAt < recordedAt && <Badge tone="warn">Backdated</Badge>} {undoneBy && <Badge>Undone</Badge>}
                  </>
                ),
              },
              {
                title: 'Of',
                cell: ({ employeeId, subject }) => employeeId ?? subject.replace(':', ' '),
                href: ({ subject }) => to(`${pageOfSubject(subject)}/history`),
              },
              { title: 'Field', cell: ({ field, subject }) => fieldLabel(field, subject), wraps: true },
              { title: 'Before', cell: ({ before }) => shown(before ?? '—'), wraps: true },
              { title: 'After', cell: ({ after }) => <b>{shown(after ?? '—')}</b>, wraps: true },
              { title: 'Actor', cell: byWhom, wraps: true },
              { title: 'Reason', cell: ({ reason }) => reason, wraps: true, minor: true },
            ]}
          />
          {page.rows.length > 0 && <SaveRows route="activity" params={asked} />}
        </>
      )}
    </Loaded>
  );
}

export function Activity(): JSX.Element {
  const { chosen, field, apply } = useFilters([
    'from',
    'to',
    'actor',
    'field',
    'department',
    'employee',
    'commit',
    'backdated',
  ]);
  return (
    <>
      <div class="panel">
        <Form submit={apply}>
          <DateAndTime label="Recorded after" {...field('from')} />
          <DateAndTime label="Recorded by" {...field('to')} />
          <Field label="Actor" {...field('actor')} />
          <Field label="Field" hint="rate, bank, home_dept" {...field('field')} />
          <Field label="Department" {...field('department')} />
          <Field label="Employee" {...field('employee')} />
          {chosen.commit && <Field label="In the commit of entry" {...field('commit')} />}
          <Check label="Backdated only" {...field('backdated')} />
          <button type="submit" class="primary">
            Show changes
          </button>
        </Form>
      </div>
      <div class="panel">
        <Changes asked={{ ...chosen, newestFirst: true }} empty="No change is like that." />
      </div>
    </>
  );
}
