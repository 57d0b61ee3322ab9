import type { JSX } from 'preact';
import { Undo } from '../actions/undo.js';
import { useGlossary } from '../client/codes.js';
import { dollars, grouped, sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { Badge } from '../parts/badge.js';
import { Code } from '../parts/code.js';
import { ControlTotals, LargestChanges } from '../parts/control-totals.js';
import { Heading, Panel, Stamp, Tabs } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { pageOf, Table } from '../parts/table.js';

export function Computes(): JSX.Element {
  const glossary = useGlossary();
  const computes = useQuery('showComputes', pageOf('Computes'));
  return (
    <>
      <Heading kind="Computes">Every pay run, with its control totals, warnings and payments.</Heading>
      <Loaded load={computes}>
        {(page) => (
          <div class="panel">
            <Table
              name="Computes"
              rows={page.rows}
              page={page}
              empty="No compute had been run by this time."
              columns={[
                {
                  title: 'Period',
                  cell: ({ cycle, periodEnd }) => `${cycle} ${periodEnd}`,
                  href: ({ position }) => to(`computes/${position}`),
                },
                {
                  title: 'Cycle',
                  cell: ({ cycle }) => sentence(glossary.wordsFor({ field: 'cycle' }, cycle) ?? ''),
                  minor: true,
                },
                { title: 'Check date', cell: ({ checkDate }) => checkDate, minor: true },
                { title: 'Entered', cell: ({ enteredAt }) => <Stamp of={enteredAt} />, minor: true },
                { title: 'Actor', cell: ({ actor }) => actor, minor: true },
                { title: 'Paid', figure: ({ paid }) => paid, minor: true },
                { title: 'Not paid', figure: ({ notPaid }) => notPaid, minor: true },
                { title: 'Gross', unit: '$', figure: ({ gross }) => gross },
                { title: 'Net', unit: '$', figure: ({ net }) => net },
              ]}
            />
          </div>
        )}
      </Loaded>
    </>
  );
}

function Notes({ run }: { run: string }): JSX.Element {
  const notes = useQuery('showComputeNotes', { run, ...pageOf('Warnings') });
  return (
    <Loaded load={notes}>
      {(page) => (
        <Panel title="Warnings, and who was not paid">
          <Table
            name="Warnings"
            rows={page.rows}
            page={page}
            hideBlank
            empty="This compute gave no warning."
            columns={[
              {
                title: 'Kind',
                cell: ({ kind }) => (
                  <Badge tone={kind === 'held' || kind === 'not paid' ? 'bad' : 'warn'}>{sentence(kind)}</Badge>
                ),
              },
              {
                title: 'Employee',
                cell: ({ employeeId }) => employeeId,
                href: ({ employeeId }) => to(`employees/${employeeId}/pay`),
              },
              { title: 'Message', cell: ({ message }) => message },
              { title: 'Cause', cell: ({ cause }) => sentence(cause), wraps: true },
              { title: 'Remedy', cell: ({ remedy }) => sentence(remedy), wraps: true },
            ]}
          />
        </Panel>
      )}
    </Loaded>
  );
}

function Payments({ run }: { run: string }): JSX.Element {
  const pars = useQuery('showComputePars', { run, ...pageOf('Payments') });
  return (
    <Loaded load={pars}>
      {(page) => (
        <Panel title="Payments">
          <Table
            name="Payments"
            rows={page.rows}
            page={page}
            columns={[
              { title: 'Employee', cell: ({ employeeId }) => employeeId, minor: true },
              {
                title: 'Name',
                cell: ({ name }) => name,
                href: ({ employeeId, par }) => to(`employees/${employeeId}/pars/${par}`),
              },
              { title: 'PAR', figure: ({ par }) => par },
              { title: 'Gross', unit: '$', figure: ({ gross }) => gross },
              { title: 'Net', unit: '$', figure: ({ net }) => net },
            ]}
          />
        </Panel>
      )}
    </Loaded>
  );
}

export function Compute({ run, tab = 'totals' }: { run: string; tab?: string | undefined }): JSX.Element {
  const compute = useQuery('showCompute', { run });
  const [row] = compute.value?.rows ?? [];
  const previous = row?.previous;
  return (
    <>
      <Heading kind="Compute" title={row ? `Compute ${row.cycle} ${row.periodEnd}` : 'Compute'}>
        {row && (
          <>
            <Code of={row.cycle} field="cycle" />. Checks dated {row.checkDate}. Entered <Stamp of={row.enteredAt} /> by{' '}
            {row.actor}.{' '}
          </>
        )}
        {previous && (
          <>
            <a href={to(`computes/${previous.position}`)}>The period before</a> paid {grouped(previous.paid)}: gross{' '}
            {dollars(previous.gross)}, net {dollars(previous.net)}.
          </>
        )}
      </Heading>
      <Tabs
        base={`computes/${run}`}
        chosen={tab}
        tabs={{
          totals: 'Control totals',
          warnings: `Warnings${row ? ` (${grouped(row.notes)})` : ''}`,
          payments: 'Payments',
        }}
      />
      {tab === 'warnings' ? (
        <Notes run={run} />
      ) : tab === 'payments' ? (
        <Payments run={run} />
      ) : (
        <Loaded load={compute}>
          {() =>
            row && (
              <ControlTotals of={row}>
                <Panel title="Largest changes in net pay">
                  <LargestChanges of={row} />
                </Panel>
              </ControlTotals>
            )
          }
        </Loaded>
      )}
      {row && <Undo position={row.position} />}
    </>
  );
}
