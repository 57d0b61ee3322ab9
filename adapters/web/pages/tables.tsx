import type { JSX } from 'preact';
import { label } from '../client/format.js';
import { useChoices, useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { FieldTable, Heading, Tabs } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { pageOf } from '../parts/table.js';
import { Compare } from './compare.js';
import { History } from './history.js';

export function Tables(): JSX.Element {
  const names = useChoices('/v1/queries/show-table', 'name');
  return (
    <>
      <Heading kind="Control tables">The codes, rates and limits that the payroll rules read.</Heading>
      <Loaded load={names}>
        {(all) => (
          <ul class="panel index">
            {all.toSorted().map((name) => (
              <li>
                <a href={to(`tables/${name}`)}>{label(name)}</a>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </>
  );
}

function Rows({ name }: { name: string }): JSX.Element {
  const rows = useQuery('showTable', { name, ...pageOf('Rows') });
  return (
    <div class="panel">
      <Loaded load={rows}>
        {(page) => <FieldTable name="Rows" rows={page.rows} page={page} empty="The table has no rows at this time." />}
      </Loaded>
    </div>
  );
}

export const ControlTable = ({ name, tab = 'rows' }: { name: string; tab?: string | undefined }): JSX.Element => (
  <>
    <Heading kind="Control table" title={`${label(name)} table`} />
    <Tabs base={`tables/${name}`} chosen={tab} tabs={{ rows: 'Rows', history: 'History', compare: 'Compare' }} />
    {tab === 'history' ? (
      <History subject={`table:${name}`} />
    ) : tab === 'compare' ? (
      <Compare subject={`table:${name}`} />
    ) : (
      <Rows name={name} />
    )}
  </>
);
