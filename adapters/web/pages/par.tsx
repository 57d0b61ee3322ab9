import type { JSX } from 'preact';
import type { ParRow } from '../../../commands/core/readers/pars.js';
import type { ExplainedFigure } from '../../../commands/queries/explain.js';
import { ParActions } from '../actions/par-actions.js';
import { sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { here, param } from '../client/route.js';
import { Code, FigureName } from '../parts/code.js';
import { Facts, Panel } from '../parts/layout.js';
import { PAYMENT_COLUMNS, ParBadges } from '../parts/payments.js';
import { Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { ALL_PAY } from './employee-pay.js';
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
  ucrs: 'Retirement system (UCRS)',
};

export function Par({ id, par }: { id: string; par: string }): JSX.Element {
  const explained = useQuery('explain', { employeeId: id, par });
  const pars = useQuery('showPar', { employeeId: id, hidden: true, limit: ALL_PAY }).value?.rows ?? [];
  const paid = pars.find(({ controlNumber }) => controlNumber === Number(par));
  const payments = useQuery('showPayments', { employeeId: id, par }).value?.rows ?? [];
  const lineOf = ({ figure }: ExplainedFigure): ParRow['earnings'][number] | undefined =>
    paid?.earnings.find(({ sequence }) => figure === `earnings.${sequence}`);
  function nameOf(row: ExplainedFigure): JSX.Element {
    const line = lineOf(row);
    if (!line) return <FigureName of={row.label} />;
    return (
      <>
        <FigureName of={`${line.code} ${line.dos}`} />
        <div class="quiet">
          {line.fau}, period ending <time>{line.periodEnd}</time>
        </div>
      </>
    );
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
            <Panel title={`PAR ${par}`} beside={paid && <ParBadges par={paid} among={pars} />}>
              {paid && (
                <Facts
                  of={{
                    Type: sentence(paid.payType),
                    Cycle: <Code of={paid.cycle} field="cycle" />,
                    'Period end': paid.periodEnd,
                    'Check date': paid.checkDate,
                    Check: paid.checkNumber,
                    'Cancels PAR': paid.cancels,
                  }}
                />
              )}
              {paid && <ParActions paid={paid} payments={payments} />}
              {payments.length > 0 && <Table name="Payment" rows={payments} hideBlank columns={PAYMENT_COLUMNS} />}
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
                        { title, cell: nameOf, wraps: true },
                        { title: 'Hours', figure: (row) => lineOf(row)?.hours, minor: true },
                        { title: 'Rate', unit: '$', figure: (row) => lineOf(row)?.rate, href, minor: true },
                        {
                          ...(section === 'leave' ? { title: 'Change', unit: 'h' } : { title: 'Amount', unit: '$' }),
                          figure: ({ value }) => value,
                          href,
                        },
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
