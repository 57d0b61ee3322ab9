import type { JSX } from 'preact';
import { grouped, label } from '../client/format.js';
import { useChoices, useQuery } from '../client/loading.js';
import { here, param, to } from '../client/route.js';
import { FieldTable } from '../parts/field-table.js';
import { Heading, Tabs } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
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

/** A table is fetched whole, so that it sorts whole. */
const MOST_ROWS = 10_000;

function Rows({ name }: { name: string }): JSX.Element {
  const rows = useQuery('showTable', { name, limit: MOST_ROWS, cursor: param('morePage') });
  return (
    <div class="panel">
      <Loaded load={rows}>
        {({ rows: all, next }) => (
          <>
            <FieldTable name="Rows" kind={name} rows={all} empty="The table has no rows at this time." />
            {next && (
              <p class="notice">
                These are {grouped(MOST_ROWS)} rows of the table.{' '}
                <a href={here({ morePage: next, rowsPage: undefined })}>See the next ones</a>
              </p>
            )}
          </>
        )}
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
