import type { JSX } from 'preact';
import { counted, grouped } from '../../client/format.js';
import { useQuery } from '../../client/loading.js';
import { type Params, to } from '../../client/route.js';
import { Field, Form } from '../../parts/fields.js';
import { SaveRows } from '../../parts/save-rows.js';
import { Loaded } from '../../parts/states.js';
import { pageOf, Table } from '../../parts/table.js';
import { useFilters } from './filters.js';

function Drawn({ asked }: { asked: Params }): JSX.Element {
  const drawn = useQuery('sample', { ...asked, ...pageOf('Sample') });
  return (
    <Loaded load={drawn}>
      {(page) => (
        <>
          {page.rows[0] && (
            <p>
              Drawn from {counted(page.rows[0].population, 'PAR')}. The same seed draws them again, as known at position{' '}
              {grouped(page.rows[0].knownAt)}.
            </p>
          )}
          <Table
            name="Sample"
            rows={page.rows}
            page={page}
            empty="Nobody was paid in that month."
            columns={[
              { title: 'Rank', figure: ({ rank }) => rank },
              {
                title: 'Name',
                cell: ({ name }) => name,
                href: ({ employeeId, controlNumber }) => to(`employees/${employeeId}/pars/${controlNumber}`),
              },
              { title: 'Employee', cell: ({ employeeId }) => employeeId, minor: true },
              { title: 'PAR', figure: ({ controlNumber }) => controlNumber, minor: true },
              { title: 'Type', cell: ({ payType }) => payType, minor: true },
              { title: 'Check date', cell: ({ checkDate }) => checkDate },
              { title: 'Gross', figure: ({ grosses }) => grosses.total },
              { title: 'Net', figure: ({ net }) => net },
            ]}
          />
          {page.rows.length > 0 && <SaveRows route="sample" params={asked} />}
        </>
      )}
    </Loaded>
  );
}

export function Sample(): JSX.Element {
  const { chosen, field, apply } = useFilters(['month', 'size', 'seed', 'department']);
  return (
    <div class="panel">
      <Form submit={apply}>
        <Field label="Month" type="month" required {...field('month')} />
        <Field label="How many" type="number" required {...field('size')} />
        <Field label="Seed" hint="Any text" required {...field('seed')} />
        <Field label="Department" {...field('department')} />
        <button type="submit" class="primary">
          Draw
        </button>
      </Form>
      {chosen.month && <Drawn asked={chosen} />}
    </div>
  );
}
