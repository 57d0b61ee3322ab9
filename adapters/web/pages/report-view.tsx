import type { JSX } from 'preact';
import type { ReportFieldRow } from '../../../commands/reports/report-fields.js';
import { itemsOf, type ReportRow, valueIn } from '../../../domain/forms/reports/form.js';
import type { DecimalText } from '../../../domain/values/codecs.js';
import { groupBy } from '../../../domain/values/collections.js';
import { decOrZero, sum, written } from '../../../domain/values/decimal.js';
import { useGlossary } from '../client/codes.js';
import { counted, dollars, grouped } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { type Params, param, to } from '../client/route.js';
import { Code } from '../parts/code.js';
import { Facts, Panel } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { type Column, Pager, Table } from '../parts/table.js';

const MOST_ROWS = 10_000;
const BLOCKS_ON_A_PAGE = 10;
/** A report cuts its codes from many sources, so only those that mean one thing everywhere are given words. */
const CODED: readonly string[] = ['dos', 'gtn', 'cycle', 'homeDept', 'department'];

const textIn = (row: ReportRow, field: string): string => String(valueIn(row, field) ?? '');

function Rows({
  name,
  rows,
  fields,
}: {
  name: string;
  rows: readonly ReportRow[];
  fields: readonly ReportFieldRow[];
}): JSX.Element {
  const glossary = useGlossary();
  function columnOf(own: ReportFieldRow): Column<ReportRow> {
    const { field, title, holds } = own;
    if (holds === 'money') return { title, unit: '$', figure: (row) => valueIn(row, field) };
    // Such a figure may be the number of a file or a check, which takes no commas.
    if (holds === 'figure') return { title, right: true, cell: (row) => textIn(row, field) };
    const isBare = (row: ReportRow): boolean =>
      CODED.includes(field) && !Object.values(row).includes(glossary.meaningOf({ field }, textIn(row, field)) ?? '');
    return {
      title,
      cell: (row) =>
        textIn(row, field) && isBare(row) ? <Code of={textIn(row, field)} field={field} /> : textIn(row, field),
      ...(field === 'employeeId' && { href: (row) => to(`employees/${textIn(row, field)}`) }),
    };
  }
  // Two fields may share a title, and the order is kept by title.
  const titled = fields.map((own, at) => ({
    ...own,
    title:
      (own.title || own.field) + '\u200B'.repeat(fields.slice(0, at).filter(({ title }) => title === own.title).length),
  }));
  return <Table name={name} rows={rows} columns={titled.map(columnOf)} hideBlank empty="The report has no rows." />;
}

function Totals({ rows, fields }: { rows: readonly ReportRow[]; fields: readonly ReportFieldRow[] }): JSX.Element {
  const totals = fields
    .filter(({ totalled }) => totalled)
    .map(({ field, title, holds }) => {
      const total = sum(rows, (row) => decOrZero((textIn(row, field) || undefined) as DecimalText | undefined));
      return [`${title}, total`, holds === 'money' ? dollars(written(total, 2)) : grouped(written(total, 0))];
    });
  return <Facts of={Object.fromEntries(totals)} />;
}

/** A row that has lists of its own, such as a PAR with its earnings, is a block. */
function Blocks({ rows, fields }: { rows: readonly ReportRow[]; fields: readonly ReportFieldRow[] }): JSX.Element {
  const own = fields.filter(({ list }) => list === null);
  const lists = [
    ...groupBy(
      fields.filter(({ list }) => list !== null),
      ({ list }) => list ?? '',
    ),
  ];
  const asked = Number(param('detailsPage'));
  const start = asked > 0 && asked < rows.length ? asked : 0;
  const end = start + BLOCKS_ON_A_PAGE;
  return (
    <>
      {rows.slice(start, end).map((row, at) => (
        <details key={start + at}>
          <summary>
            {own
              .slice(0, 4)
              .map(({ field, title }) => textIn(row, field) && `${title} ${textIn(row, field)}`)
              .filter(Boolean)
              .join(' · ')}
          </summary>
          {lists
            .filter(([list]) => itemsOf(row, list).length > 0)
            .map(([list, inner]) => (
              <>
                <h3>{inner[0].listTitle}</h3>
                <Rows name={`${list} ${start + at + 1}`} rows={itemsOf(row, list)} fields={inner} />
              </>
            ))}
        </details>
      ))}
      <Pager name="Details" next={end < rows.length ? end : undefined} />
    </>
  );
}

export function ReportView({ name, title, options }: { name: string; title: string; options: Params }): JSX.Element {
  const layout = useQuery('showReportFields', { name });
  const report = useQuery('report', { name, ...options, limit: MOST_ROWS });
  return (
    <Loaded load={layout}>
      {({ rows: fields }) => (
        <Loaded load={report}>
          {({ rows, next }) => {
            const own = fields.filter(({ list }) => list === null);
            return (
              <>
                <Panel title={title} beside={<span class="quiet">{counted(rows.length, 'row')}</span>}>
                  {next ? (
                    <p class="notice warn">
                      These are only the first {grouped(rows.length)} rows, so there are no totals, and sorting leaves
                      the rest out. Choose a department, or download the report.
                    </p>
                  ) : (
                    rows.length > 0 && <Totals rows={rows} fields={own} />
                  )}
                  <Rows name="Report" rows={rows} fields={own} />
                </Panel>
                {own.length < fields.length && rows.length > 0 && (
                  <Panel title="The lines of each row">
                    <Blocks rows={rows} fields={fields} />
                  </Panel>
                )}
              </>
            );
          }}
        </Loaded>
      )}
    </Loaded>
  );
}
