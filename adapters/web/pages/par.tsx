import type { JSX } from 'preact';
import type { ParRow } from '../../../commands/core/readers/pars.js';
import type { ExplainedFigure } from '../../../commands/queries/explain.js';
import { ParActions } from '../actions/par-actions.js';
import { sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { here, param } from '../client/route.js';
import { Facts, Panel } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { Explanation } from './par-explanation.js';

function sectionOf({ figure, inputs }: ExplainedFigure, par: ParRow | undefined): string {
  const [kind = '', gtn] = figure.split('.');
  const type =
    par?.deductions.find((line) => line.gtn === gtn)?.type ?? inputs.find(({ name }) => name === 'type')?.value;
  if (figure === 'grosses.total') return 'earnings';
  return kind === 'net' ? 'deductions' : kind === 'deductions' && type === 'C' ? 'employer' : kind;
}

const SECTIONS = {
  earnings: 'Earnings',
  deductions: 'Taxes and deductions',
  grosses: 'Subject grosses',
  employer: 'Employer contributions',
  leave: 'Leave',
  ucrs: 'UCRS',
};

export function Par({ id, par }: { id: string; par: string }): JSX.Element {
  const explained = useQuery('explain', { employeeId: id, par });
  const paid = useQuery('showPar', { employeeId: id, par, hidden: true }).value?.rows[0];
  const payments = useQuery('showPayments', { employeeId: id, par }).value?.rows ?? [];
  const lineOf = ({ figure }: ExplainedFigure): ParRow['earnings'][number] | undefined =>
    paid?.earnings.find(({ sequence }) => figure === `earnings.${sequence}`);
  function nameOf(row: ExplainedFigure): string {
    const line = lineOf(row);
    return line ? `${line.code} ${line.dos}` : sentence(row.label);
  }
  const href = ({ figure }: ExplainedFigure): string => here({ figure });
  return (
    <Loaded load={explained}>
      {({ rows }) => {
        const chosen =
          rows.find(({ figure }) => figure === param('figure')) ?? rows.find(({ figure }) => figure === 'net');
        const classOf = (row: ExplainedFigure): string =>
          `${row === chosen ? 'chosen' : ''} ${['net', 'grosses.total'].includes(row.figure) ? 'total' : ''}`;
        return (
          <div class="explained">
            <Panel title={`PAR ${par}`}>
              {paid && (
                <Facts
                  of={{
                    Type: sentence(paid.payType),
                    Cycle: paid.cycle,
                    'Period end': paid.periodEnd,
                    'Check date': paid.checkDate,
                    Check: paid.checkNumber,
                    'Cancels PAR': paid.cancels,
                  }}
                />
              )}
              {paid && <ParActions paid={paid} payments={payments} />}
              {payments.length > 0 && (
                <Table
                  name="Payment"
                  rows={payments}
                  hideBlank
                  columns={[
                    {
                      title: 'Payment',
                      cell: ({ method, checkNumber }) => sentence(`${method} ${checkNumber ?? ''}`.trim()),
                    },
                    { title: 'Date', cell: ({ date }) => date, minor: true },
                    {
                      title: 'Status',
                      cell: ({ status, returnCode, note }) =>
                        [sentence(status), returnCode, note].filter(Boolean).join(', '),
                      wraps: true,
                    },
                    { title: 'Set off', figure: ({ setOff }) => (setOff === '0.00' ? undefined : setOff) },
                    { title: 'Amount', figure: ({ amount }) => amount },
                  ]}
                />
              )}
              {Object.entries(SECTIONS).map(([section, title]) => {
                const own = rows.filter((row) => sectionOf(row, paid) === section);
                return (
                  own.length > 0 && (
                    <Table
                      name={title}
                      rows={own}
                      classOf={classOf}
                      fixedOrder
                      hideBlank
                      columns={[
                        { title, cell: nameOf, wraps: section === 'earnings' ? undefined : true },
                        { title: 'Period end', cell: (row) => lineOf(row)?.periodEnd },
                        { title: 'FAU', cell: (row) => lineOf(row)?.fau, minor: true },
                        { title: 'Hours', figure: (row) => lineOf(row)?.hours, minor: true },
                        { title: 'Rate', figure: (row) => lineOf(row)?.rate, href, minor: true },
                        { title: section === 'leave' ? 'Hours' : 'Amount', figure: ({ value }) => value, href },
                      ]}
                    />
                  )
                );
              })}
            </Panel>
            {chosen && <Explanation figure={chosen} all={rows} />}
          </div>
        );
      }}
    </Loaded>
  );
}
